import * as sharedClasses from '../../application/shared-classes.ts';
import { guardAll } from '../../application/use-case/use-case.ts';
import * as useCaseClasses from '../../application/use-case-classes.ts';
import type { UseCases } from '../../application/use-cases.ts';
import { builtInPolicy } from '../policy/built-in.ts';
import { createLogger } from '../system/logger.ts';
import type { Bindings } from './bindings.ts';
import { defaults } from './defaults.ts';
import { factories } from './factories.ts';
import { onDemand } from './on-demand.ts';
import { closeOutbox } from './outbox.ts';
import { overridesModule, ownDecidingPortIn } from './overrides.ts';
import type { Ports } from './ports.ts';
import { type Profile, profileModules } from './profiles/index.ts';
import type { Settings } from './settings/definitions.ts';
import { openStore, type StoreUse } from './stores.ts';
import { valuesOf } from './values.ts';
import { constants, constructors, makeAll, wire } from './wiring.ts';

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
  readonly deps: Bindings;
  close(): Promise<void>;
}

/** The profiles win over the defaults and the store, and the overrides over the profiles. */
export async function openCore({
  settings,
  profiles = settings.profile,
  overrides = {},
  storeUse,
}: ContainerOptions): Promise<Core> {
  const chosen = [...(await profileModules(profiles)), overridesModule(overrides)];
  const accessPolicy = settings.policy
    ? (await import('../policy/policy-file.ts')).loadPolicy(settings.policy)
    : builtInPolicy();
  const logger = await createLogger(settings);
  const store = await openStore(settings, { progress: (message) => logger.warn(message), ...storeUse });
  const closers = [() => store.close()];
  const close = async (): Promise<void> => {
    for (const closeOne of closers.splice(0).reverse()) await closeOne();
  };
  const { durably, ping, close: _, ...repositories } = store;
  const given = constants({
    settings,
    logger,
    accessPolicy,
    store,
    ...repositories,
    ...valuesOf(settings),
    ...onDemand,
    ownDecidingPort: ownDecidingPortIn(overrides),
    onClose: (closeOne: () => Promise<void>) => void closers.push(closeOne),
    // A program that says who the user is has done the signing in itself.
    isOpen: profiles.includes('default') && !overrides.UserInfoHolder,
  });
  try {
    const deps = wire({ ...given, ...defaults, ...factories, ...constructors(sharedClasses) }, chosen);
    // Last, so that it closes first, while its channels are still open.
    deps.onClose(() => closeOutbox(deps));
    const useCases = guardAll(makeAll(constructors(useCaseClasses), deps), { guard: deps.recordingGuard, store });
    return { useCases, deps, close };
  } catch (error) {
    await close();
    throw error;
  }
}
