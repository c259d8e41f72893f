import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { GatehouseError } from '../../domain/errors.ts';
import { OperatorError } from '../../domain/operator-error.ts';
import type { Finding } from '../../domain/sources/identity-source.ts';
import type { Settings } from '../container/settings/definitions.ts';
import { checkProfiles, inShell, SETTING_CHECKS, sqliteFileOf } from '../container/shell.ts';
import { loadBrand } from '../http/brand.ts';
import { cookieFindings } from './cookie-findings.ts';
import { requireStoreFile } from './new-store.ts';
import { type SettingFlags, settingsOf, withSettingFlags, withShell } from './options.ts';

interface Flags extends SettingFlags {
  readonly portal?: string;
  readonly connect?: string;
}

type Say = (finding: Finding) => void;

/** Runs one check. A refusal is printed as its finding, so that the other checks still run. */
async function check<T>(part: string, run: (say: Say) => Promise<T>): Promise<T | undefined> {
  const say: Say = ({ ok, isWarning, message }) => {
    const mark = ok ? (isWarning ? 'warn' : 'ok  ') : 'FAIL';
    for (const line of message.split('\n')) console.log(`${mark} ${part}: ${line}`);
    if (!ok) process.exitCode = 1;
  };
  try {
    return await run(say);
  } catch (error) {
    if (!(error instanceof GatehouseError)) throw error;
    say({ ok: false, message: error.message });
    return undefined;
  }
}

function mayCreateIn(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK | constants.X_OK);
    return statSync(folder).isDirectory();
  } catch {
    return false;
  }
}

function describeMissingFile(path: string): Finding {
  let folder = dirname(path);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  return mayCreateIn(folder)
    ? { ok: true, message: `${path} does not exist yet. The first start creates it.` }
    : { ok: false, message: `${path} does not exist, and ${folder} is not a folder in which it may be created.` };
}

/** Returns whether there is a lasting store, which opens. */
async function checkStore(
  settings: Settings,
  hasPolicy: boolean,
  username: string | undefined,
  say: Say,
): Promise<boolean> {
  const file = sqliteFileOf(settings.store);
  // Opening would create it, and an empty store in the wrong folder would then pass for the real one.
  if (file && !existsSync(file)) {
    say(describeMissingFile(file));
    return false;
  }
  // Without the parts whose faults would hide the store's.
  const alone = { ...settings, profile: ['auth'], smtpUrl: undefined, policy: hasPolicy ? settings.policy : undefined };
  const storeUse = { isReadOnly: true, progress: () => {} };
  await inShell({ settings: alone, storeUse }, async ({ useCases, storeName }) => {
    for await (const finding of await useCases.diagnoseStore({ storeName, username, hasPolicy })) say(finding);
  });
  return settings.store !== 'memory:';
}

// Alone and in memory, so that no fault of the store, the policy or another profile hides this one's.
async function checkProfile(name: string, settings: Settings, username: string | undefined, say: Say): Promise<void> {
  const alone = { ...settings, profile: [name], store: 'memory:', policy: undefined };
  (await inShell({ settings: alone }, ({ useCases }) => useCases.diagnoseSources({ username }))).map(say);
}

async function checkGuard(name: string, flags: Flags, say: Say): Promise<void> {
  const { checkPortal } = await import('./portal-doctor/check-portal.ts');
  const { Stranger } = await import('./portal-doctor/stranger.ts');
  const stranger = new Stranger({ connect: flags.connect });
  requireStoreFile(flags);
  (await withShell({ ...flags, isReadOnly: true }, (shell) => checkPortal(name, shell, stranger))).map(say);
}

async function doctor(username: string | undefined, flags: Flags): Promise<void> {
  const { portal } = flags;
  if (portal === undefined && flags.connect !== undefined) throw new OperatorError('--connect goes with --portal.');
  if (portal !== undefined && username !== undefined)
    throw new OperatorError('Give a username or --portal, and not both.');
  const settings = await check('settings', async () => {
    const read = settingsOf(flags);
    await checkProfiles(read);
    return read;
  });
  if (!settings) return console.log('Nothing was tried. Mend the settings and run this again.');
  if (portal !== undefined) return check('portal', (say) => checkGuard(portal, flags, say));
  const hasPolicy = await check('policy', async (say) => {
    (await import('../policy/policy-file.ts')).loadPolicy(settings.policy);
    if (settings.policy) say({ ok: true, message: `${settings.policy} is valid.` });
    return true;
  });
  await check('cookie', async (say) => cookieFindings(settings).map(say));
  for (const [part, run] of Object.entries(SETTING_CHECKS))
    await check(part, async (say) => (await run(settings)).map(say));
  await check('logo', async () => loadBrand(settings));
  const hasStore = await check('store', (say) => checkStore(settings, hasPolicy ?? false, username, say));
  for (const name of settings.profile) await check(name, (say) => checkProfile(name, settings, username, say));
  await check('config', async (say) => {
    if (!settings.config) return;
    const { diagnoseConfig } = await import('./set-up/diagnose.ts');
    say(await diagnoseConfig(settings.config, settings, Boolean(hasStore && hasPolicy)));
  });
}

export function addDoctorCommand(program: Command): void {
  const command = program
    .command('doctor')
    .description('try the store, the mail server and each provider, and say what is wrong')
    .argument('[name]', 'also show what the store and the directory hold for this user')
    .option('--portal <name>', "instead, open this portal's areas as a stranger, and say which are not guarded")
    .option('--connect <host[:port]>', "with --portal, reach the proxy here and not by the portal's host name");
  withSettingFlags(command, 'profile', 'store', 'policy', 'publicUrl').action(doctor);
}
