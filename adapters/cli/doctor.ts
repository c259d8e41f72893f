import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { anySealedSeed } from '../../application/credentials/same-key-box.ts';
import { count } from '../../application/transfer/batches.ts';
import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import { isLive } from '../../domain/collection.ts';
import { badInput, GatehouseError } from '../../domain/errors.ts';
import { isClient } from '../../domain/portals/client.ts';
import { MAX_PORTALS } from '../../domain/portals/portal.ts';
import type { Finding } from '../../domain/sources/identity-source.ts';
import type { Store } from '../../domain/storage/store.ts';
import { quote } from '../../domain/text.ts';
import { type Account, mayEnter } from '../../domain/users/account.ts';
import { openCore } from '../container/container.ts';
import { mailerOf } from '../container/mail.ts';
import { profileModules } from '../container/profiles/index.ts';
import { defaultAccountGap, gapsIn, risksIn } from '../container/safeguards.ts';
import type { Settings } from '../container/settings/definitions.ts';
import { describeStore, openStore, secretKeyOf, sqliteFileOf } from '../container/stores.ts';
import { JweSecretBox } from '../credentials/secret-box.ts';
import { loadBrand } from '../http/brand.ts';
import { cookieFindings } from './cookie-findings.ts';
import { requireStoreFile } from './new-store.ts';
import { type SettingFlags, settingsOf, withCore, withSettingFlags } from './options.ts';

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

function describeAccount(username: string, account: Account | null): Finding {
  if (!account) return { ok: true, message: `No account is called ${quote(username)}.` };
  const tie = account.subjectId === null ? '' : `, tied by ${quote(account.subjectId)}`;
  const owner = `The account ${quote(account.userId)} belongs to the source ${account.source}${tie}`;
  if (mayEnter(account)) return { ok: true, message: `${owner}.` };
  return { ok: false, message: `${owner}, and ${account.enabled ? 'lacks ROLE_user' : 'is disabled here'}.` };
}

/** It says nothing while no portal is an OpenID Connect client, and nobody has an authenticator app. */
async function checkSecretKey({ keys, portals, users }: Store, settings: Settings, say: Say): Promise<void> {
  const box = new JweSecretBox(secretKeyOf(settings));
  const [[key], seed] = [await keys.list(), await anySealedSeed(users)];
  if (seed)
    await box.open(seed).then(() => say({ ok: true, message: "The secret key opens an authenticator's seed." }));
  const { items } = await portals.search('', { offset: 0, limit: MAX_PORTALS });
  if (!items.some(({ client }) => isClient(client))) return;
  await (key ? box.open(key.sealedPrivateKey) : box.requireKey());
  if (key) say({ ok: true, message: 'The secret key opens the signing key.' });
}

async function checkGrants({ grants }: Store, policy: AccessPolicy, say: Say): Promise<void> {
  const inert = new Map<string, number>();
  for await (const batch of grants.scan()) {
    for (const { role } of batch.filter((it) => isLive(it, Date.now()) && policy.isInert(it)))
      inert.set(role, (inert.get(role) ?? 0) + 1);
  }
  if (inert.size === 0) return;
  const total = [...inert.values()].reduce((sum, it) => sum + it);
  const roles = [...inert].map(([role, number]) => `${role}: ${count(number)}`).join(', ');
  const what = total === 1 ? '1 grant allows' : `${count(total)} grants allow`;
  say({
    ok: true,
    isWarning: true,
    message: `${what} nothing, since the policy has lost the role or a dimension (${roles}). The console marks them.`,
  });
}

/** It sends nothing, since a receiver would take a test for an event. */
async function checkWebhook(settings: Settings, say: Say): Promise<void> {
  if (!settings.webhookUrl) return;
  await (await import('../container/webhooks.ts')).webhookReceiverOf(settings)?.close();
  say({ ok: true, message: `Audit entries are signed for ${settings.webhookUrl.origin}. Nothing was sent to it.` });
}

async function checkMail(settings: Settings, say: Say): Promise<void> {
  const mailer = mailerOf(settings);
  if (mailer) say({ ok: true, message: await mailer.diagnose() });
}

async function checkStore(
  settings: Settings,
  policy: AccessPolicy | undefined,
  username: string | undefined,
  say: Say,
): Promise<void> {
  const file = sqliteFileOf(settings.store);
  // Opening would create it, and an empty store in the wrong folder would then pass for the real one.
  if (file && !existsSync(file)) return say(describeMissingFile(file));
  const store = await openStore(settings, { isReadOnly: true });
  try {
    await store.ping();
    const content = (await store.users.isEmpty()) ? ', and holds no accounts' : '';
    say({ ok: true, message: `${describeStore(settings.store)} answers${content}.` });
    if (username !== undefined) say(describeAccount(username, await store.users.findByUserId(username.trim())));
    const gap = await defaultAccountGap(settings, store.users);
    if (gap) say({ ok: false, message: gap });
    if (policy) await checkGrants(store, policy, say);
    await checkSecretKey(store, settings, say);
  } finally {
    await store.close();
  }
}

// Alone and in memory, so that no fault of the store, the policy or another profile hides this one's.
async function checkProfile(name: string, settings: Settings, username: string | undefined, say: Say): Promise<void> {
  const core = await openCore({ settings: { ...settings, store: 'memory:', policy: undefined }, profiles: [name] });
  try {
    for (const source of core.deps.sources) {
      for (const finding of (await source.diagnose?.(username)) ?? []) say(finding);
    }
  } finally {
    await core.close();
  }
}

async function checkGuard(name: string, flags: Flags, say: Say): Promise<void> {
  const { checkPortal } = await import('./portal-doctor/check-portal.ts');
  const { Stranger } = await import('./portal-doctor/stranger.ts');
  const stranger = new Stranger({ connect: flags.connect });
  requireStoreFile(flags);
  await withCore({ ...flags, isReadOnly: true }, async ({ useCases, deps }) => {
    for (const finding of await checkPortal(name, useCases, deps.settings, stranger)) say(finding);
  });
}

async function doctor(username: string | undefined, flags: Flags): Promise<void> {
  const { portal } = flags;
  if (portal === undefined && flags.connect !== undefined) throw badInput('--connect goes with --portal.');
  if (portal !== undefined && username !== undefined) throw badInput('Give a username or --portal, and not both.');
  const settings = await check('settings', async () => {
    const read = settingsOf(flags);
    await profileModules(read.profile);
    return read;
  });
  if (!settings) return console.log('Nothing was tried. Mend the settings and run this again.');
  if (portal !== undefined) return check('portal', (say) => checkGuard(portal, flags, say));
  const policy = await check('policy', async (say) => {
    const loaded = (await import('../policy/policy-file.ts')).loadPolicy(settings.policy);
    if (settings.policy) say({ ok: true, message: `${settings.policy} is valid.` });
    return loaded;
  });
  await check('cookie', async (say) => cookieFindings(settings).map(say));
  await check('settings', async (say) => gapsIn(settings).map((message) => say({ ok: false, message })));
  await check('settings', async (say) =>
    risksIn(settings).map((message) => say({ ok: true, isWarning: true, message })),
  );
  await check('mail', (say) => checkMail(settings, say));
  await check('webhook', (say) => checkWebhook(settings, say));
  await check('logo', async () => loadBrand(settings));
  await check('store', (say) => checkStore(settings, policy, username, say));
  for (const name of settings.profile) await check(name, (say) => checkProfile(name, settings, username, say));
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
