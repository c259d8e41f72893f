import type { Command } from 'commander';
import type { Settings } from '../container/settings/definitions.ts';
import { settingsFromEnvironment } from '../container/settings/environment.ts';
import { readSettings } from '../container/settings/read-settings.ts';
import { variableOf } from '../container/settings/setting.ts';
import { inShell, type Shell } from '../container/shell.ts';

const FLAGS = {
  profile: ['--profile <list>', 'how people sign in, such as auth or ldap,auth'],
  host: ['--host <address>', 'the address to listen on'],
  port: ['--port <number>', 'the port to listen on'],
  store: ['--store <url>', 'sqlite:PATH, mongodb://… or memory:'],
  publicUrl: ['--public-url <url>', 'the origin and path prefix as browsers see them'],
  policy: ['--policy <file>', 'a policy file'],
} as const;

export type SettingFlags = Partial<Record<keyof typeof FLAGS, string>>;

export function withSettingFlags(command: Command, ...names: (keyof typeof FLAGS)[]): Command {
  for (const name of names) command.option(FLAGS[name][0], `${FLAGS[name][1]} (${variableOf(name)})`);
  return command;
}

/** Flags win over the environment, which wins over `.env`. */
export function settingsOf(options: SettingFlags): Settings {
  const flags = Object.entries(options).filter(([name]) => Object.hasOwn(FLAGS, name));
  return readSettings({ ...settingsFromEnvironment(process.env), ...Object.fromEntries(flags) });
}

export interface StoreFlags extends SettingFlags {
  /** Set by a command, and not by its user. */
  readonly isReadOnly?: boolean;
}

export const tell = (message: string): void => console.error(`gatehouse: ${message}`);

/** For a command that works on the store and then ends. */
export async function withShell<T>(flags: StoreFlags, work: (shell: Shell) => Promise<T>): Promise<T> {
  const storeUse = { isBulk: true, isReadOnly: flags.isReadOnly, progress: tell };
  return inShell({ settings: settingsOf(flags), storeUse }, work);
}
