// All that the commands get from the container, beside the settings. No store or shared class gets through.
import { trustedCall } from '../../application/use-case/call.ts';
import type { UseCases } from '../../application/use-cases.ts';
import type { HttpApp } from '../http/app.ts';
import { type ContainerOptions, openCore } from './container.ts';
import { profileModules } from './profiles/index.ts';
import type { Settings } from './settings/definitions.ts';
import { variablesFromEnvironment } from './settings/environment.ts';
import { describeStore } from './stores.ts';

export { SETTING_CHECKS } from './setting-checks.ts';
export { describeStore, sqliteFileOf } from './stores.ts';

export interface Shell {
  /** Each is called as `(shell)`. */
  readonly useCases: {
    readonly [Name in keyof UseCases]: (input: Parameters<UseCases[Name]>[0]) => ReturnType<UseCases[Name]>;
  };
  readonly settings: Settings;
  /** For messages. */
  readonly storeName: string;
}

export async function inShell<T>(options: ContainerOptions, work: (shell: Shell) => Promise<T>): Promise<T> {
  const { settings } = options;
  const core = await openCore(options);
  const useCases = Object.fromEntries(
    Object.entries(core.useCases).map(([name, run]) => [name, (input: never) => run(input, trustedCall('(shell)'))]),
  ) as Shell['useCases'];
  return work({ useCases, settings, storeName: describeStore(settings.store) }).finally(core.close);
}

interface Server {
  readonly useCases: UseCases;
  readonly http: HttpApp;
  createFirstAdmin(print: (text: string) => void): Promise<void>;
  applyConfig(): Promise<void>;
  close(): Promise<void>;
}

export async function startServer(options: ContainerOptions): Promise<Server> {
  const { start, createFirstAdmin, applyConfig } = await import('./start.ts');
  const running = await start(options, null);
  const { useCases, http, close } = running;
  return {
    useCases,
    http,
    close,
    createFirstAdmin: (print) => createFirstAdmin(running, print),
    applyConfig: () => applyConfig(running, () => variablesFromEnvironment(process.env)),
  };
}

export async function checkProfiles({ profile }: Settings): Promise<void> {
  await profileModules(profile);
}
