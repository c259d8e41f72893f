import { type Container, ContainerModule, type ResolutionContext } from 'inversify';
import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { SuperAdmins } from '../../domain/authorities/authority.ts';
import type { BookmarkRepository } from '../../domain/bookmark.ts';
import type { FactRepository } from '../../domain/facts/fact.ts';
import type { HistoryRepository } from '../../domain/history/earlier-state.ts';
import type { HourlyCounts } from '../../domain/hourly-count.ts';
import type { RequestRepository } from '../../domain/requests/request-repository.ts';
import type { IdentitySource } from '../../domain/sources/identity-source.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { Store } from '../../domain/store.ts';
import type { Scheduler, Secrets } from '../../domain/system.ts';
import type { Logger } from '../system/logger.ts';
import type { Metrics } from '../system/metrics.ts';
import type { Ports } from './ports.ts';
import type { Services } from './service-types.ts';
import type { Settings } from './settings/definitions.ts';

/** Everything in the container, by name. */
export interface Bindings extends Required<Ports>, Services {
  Settings: Settings;
  Logger: Logger;
  Metrics: Metrics;
  Secrets: Secrets;
  Scheduler: Scheduler;
  AccessPolicy: AccessPolicy;
  Store: Store;
  BookmarkRepository: BookmarkRepository;
  RequestRepository: RequestRepository;
  HourlyCounts: HourlyCounts;
  LeaseRepository: Ports['FlowRepository'];
  FactRepository: FactRepository;
  HistoryRepository: HistoryRepository;
  SuperAdmins: SuperAdmins;
  SignInMethods: SignInMethods;
  /** Nobody signs in. */
  IsOpen: boolean;
  /** The names of those that the embedding program gives. */
  ReplacedPorts: readonly string[];
  HasLocalAccounts: boolean;
  /** Takes what must be closed when Gatehouse is. */
  OnClose: (close: () => Promise<void>) => void;
}

export interface Get {
  <Name extends keyof Bindings>(name: Name): Bindings[Name];
  /** One for each outside profile, in the order of the profiles. */
  sources(): IdentitySource[];
}

export type Factories<Some> = { readonly [Name in keyof Some]: (get: Get) => Some[Name] };

const SOURCE = 'IdentitySource';

export function getterOf(context: Container | ResolutionContext): Get {
  return Object.assign(<Name extends keyof Bindings>(name: Name) => context.get<Bindings[Name]>(name), {
    sources: () => context.getAll<IdentitySource>(SOURCE),
  });
}

/** A module whose bindings replace those that were loaded before it. */
export function moduleOf(factories: Partial<Factories<Bindings>>): ContainerModule {
  return new ContainerModule(({ bind, isBound, unbind }) => {
    for (const [name, create] of Object.entries(factories)) {
      if (isBound(name)) unbind(name);
      bind(name)
        .toDynamicValue((context) => create(getterOf(context)))
        .inSingletonScope();
    }
  });
}

/** A module that adds a way to sign in beside those of the other profiles. */
export function sourceModule(create: (get: Get) => IdentitySource): ContainerModule {
  return new ContainerModule(({ bind }) => {
    bind(SOURCE)
      .toDynamicValue((context) => {
        const get = getterOf(context);
        const source = create(get);
        get('OnClose')(async () => source.close?.());
        return source;
      })
      .inSingletonScope();
  });
}
