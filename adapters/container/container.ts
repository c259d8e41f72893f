import { HOUR_MS, type HourlyCounts } from '../../domain/hourly-count.ts';
import type { FailureCounter } from '../../domain/sessions/failure-counter.ts';
import 'reflect-metadata';
import { Container, type ContainerModule } from 'inversify';
import type { UseCases } from '../../application/use-cases.ts';
import { badInput } from '../../domain/errors.ts';
import { builtInPolicy } from '../policy/built-in.ts';
import { createLogger } from '../system/logger.ts';
import { type Get, getterOf, moduleOf } from './bindings.ts';
import { defaultsModule } from './defaults.ts';
import { PORT_NAMES, type Ports } from './ports.ts';
import { type Profile, profileModules } from './profiles/index.ts';
import { services } from './services.ts';
import type { Settings } from './settings/definitions.ts';
import { openStore, type StoreUse, storeModule } from './stores.ts';
import { unknownName } from './unknown-name.ts';
import { createUseCases } from './use-cases/index.ts';

export interface ContainerOptions {
  readonly settings: Settings;
  /** In place of the setting, for profiles that are objects. */
  readonly profiles?: readonly Profile[] | undefined;
  readonly overrides?: Partial<Ports> | undefined;
  readonly storeUse?: StoreUse | undefined;
}

/** Gatehouse without a transport. */
export interface Core {
  readonly useCases: UseCases;
  readonly get: Get;
  close(): Promise<void>;
}

const countsIn = (failures: FailureCounter): HourlyCounts => ({
  add: (account, now) => failures.add({ account, network: '' }, now, HOUR_MS),
  removeExpired: async () => 0,
});

function overridesModule(overrides: Partial<Ports>): ContainerModule {
  const given = Object.entries(overrides).filter(([, port]) => port !== undefined);
  for (const [name] of given) {
    if (!PORT_NAMES.includes(name)) throw badInput(unknownName('port', name, PORT_NAMES));
  }
  // A program that has replaced these two has its instances agree through them, also on leases and hourly limits.
  const { FlowRepository: flows, FailureCounter: failures } = overrides;
  return moduleOf({
    ...Object.fromEntries(given.map(([name, port]) => [name, () => port])),
    ...(flows && { LeaseRepository: () => flows }),
    ...(failures && { HourlyCounts: () => countsIn(failures) }),
  });
}

/** Later modules win: the defaults, then the store, then the profiles, then the overrides. */
export async function openCore({
  settings,
  profiles = settings.profile,
  overrides = {},
  storeUse,
}: ContainerOptions): Promise<Core> {
  const chosen = [...(await profileModules(profiles)), overridesModule(overrides)];
  const policy = settings.policy
    ? (await import('../policy/policy-file.ts')).loadPolicy(settings.policy)
    : builtInPolicy();
  const logger = await createLogger(settings);
  const store = await openStore(settings, { progress: (message) => logger.warn(message), ...storeUse });
  const closers = [() => store.close()];
  const close = async (): Promise<void> => {
    for (const closeOne of closers.splice(0).reverse()) await closeOne();
  };
  const given = moduleOf({
    Settings: () => settings,
    Logger: () => logger,
    AccessPolicy: () => policy,
    ReplacedPorts: () => Object.entries(overrides).flatMap(([name, port]) => (port === undefined ? [] : name)),
    OnClose: () => (closeOne) => closers.push(closeOne),
    // A program that says who the user is has done the signing in itself.
    IsOpen: () => profiles.includes('default') && !overrides.UserInfoHolder,
  });
  try {
    const container = new Container();
    for (const module of [given, defaultsModule, moduleOf(services), storeModule(store), ...chosen])
      container.load(module);
    const get = getterOf(container);
    return { useCases: createUseCases(get), get, close };
  } catch (error) {
    await close();
    throw error;
  }
}
