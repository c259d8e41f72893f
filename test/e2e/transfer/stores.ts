import { fileURLToPath } from 'node:url';
import { untoldOf } from '../../../domain/provider/untold-client.ts';
import { because } from '../../../domain/reasons/explanation.ts';
import { BACKUP_KINDS } from '../../../domain/transfer/backup.ts';
import { aClientSignIn } from '../../contracts/records.ts';
import { openTestCore } from '../../support/core.ts';
import { enrolApp, enrolPasskey, HOME } from '../../support/factors.ts';
import { PASSWORD } from '../../support/gatehouse.ts';

/** Written by the first release. Never regenerate it: it shows that later ones still read that format. */
export const FORMAT_1 = fileURLToPath(new URL('../release/fixtures/backup-format-1.jsonl', import.meta.url));

/** Without the first administrator that a server would create. */
export const openEmptyCore = (settings = {}) => openTestCore({ ...settings, profiles: ['default'], isEmpty: true });

/** Every record of a store but what starting, backing up and restoring add. */
export async function contentsOf(core) {
  const contents: any = {};
  for (const kind of BACKUP_KINDS) {
    const lines = [];
    for await (const batch of core.deps.store[kind].scan()) lines.push(...batch);
    const keyOf = (record) =>
      record.id ?? record.uid ?? record.value ?? record.generation ?? record.name ?? JSON.stringify(record);
    contents[kind] = JSON.parse(JSON.stringify(lines))
      .filter((record) => !['data.backed_up', 'data.restored'].includes(record.kind) && record.name !== 'history')
      .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  }
  return contents;
}

/** Some of every kind, by the use cases. Returns a service's token. */
export async function populate(core) {
  const { admin, clock } = core;
  const ann = await core.newUser('Ann', { name: '安 "Lee" \u{1f600}', email: 'ann@example.com' });
  await core.newUser('off');
  await admin.setUserEnabled({ userId: 'off', enabled: false });
  await admin.createGroup({ name: 'Ops', manager: 'ann' });
  await admin.addGroupMembers({ group: 'ops', userIds: ['ann'] });
  await admin.registerResource({ scope: { app: 'pay.core' }, owner: 'ann' });
  await admin.createService({ name: 'bot', description: 'Deploys' });
  await admin.grantRole({ to: { group: 'ops' }, role: 'Viewer', on: { app: '$shop', env: 'PRO' } });
  await admin.grantRole({ to: { service: 'bot' }, role: 'Master', on: { app: 'shop' }, expiresAt: clock.time + 9e9 });
  const areas = [{ name: '管理', paths: ['/管理'], needsSecondFactor: true, maxSignInMinutes: 15 }];
  await admin.savePortal({
    name: 'Wiki',
    url: 'https://wiki.test',
    areas,
    needsSecondFactor: true,
    pkceOptional: true,
    owners: [{ user: 'ann' }],
    redirectUris: ['https://wiki.test/cb'],
    maxSignInMinutes: 480,
    offlineDays: 30,
    idTokenMinutes: 30,
    accessTokenMinutes: 45,
  });
  await admin.savePortal({ name: 'cli', redirectUris: ['app:/cb'], claimsByScope: true, groupFilter: ['ops*'] });
  const policy = { dimensions: [{ name: 'app' }], permissions: ['编辑'], roles: { 'a.b': { permissions: ['编辑'] } } };
  await ann.savePortalPolicy({ portal: 'wiki', policy });
  await ann.grantRole({ to: { group: 'ops' }, role: 'a.b', on: { _portal: 'wiki', app: 'shop' } });
  const secret = await admin.createClientSecret({ portal: 'wiki' });
  await admin.checkClientSecret({ portal: await ann.setPortalFindable({ name: 'wiki', findable: true }), secret });
  const site = await admin.savePortal({ name: 'site', url: 'https://site.test' });
  await core.deps.portals.update({
    ...site,
    closedPaths: [{ path: '/hr', setUp: 'main2' }],
    version: site.version + 1,
  });
  await core.shell.rotateSigningKey();
  await core.deps.bookmarks.insert([{ name: 'apollo-1', data: '{}', version: 3 }]);
  await admin.applySetUp({ setUp: { name: 'main', groups: { managed: {} } }, file: '配置.yaml', commit: '4f9c2e1' });
  const refused = { channel: 'mail', lane: 'notices', kind: 'passwordChanged', to: '安@example.com', tryForMs: 1000 };
  await core.deps.outbox.addGivenUp({ ...refused, content: { uid: 'none' } }, because('messageTooLate'));
  await core.deps.clientSignIns.insert([aClientSignIn()]);
  await core.deps.untoldClients.put(untoldOf(aClientSignIn(), false, clock.time));
  await ann.grantEntry({ portal: 'wiki', area: '管理', to: { group: 'ops' } });
  const { id } = await ann.requestAccess({ role: 'Viewer', on: { app: 'shop' }, minutes: 60, reason: '理由' });
  await admin.decideRequest({ id, approve: true, note: 'Fine' });
  await admin.grantRole({ to: { user: 'ann' }, role: 'Viewer', on: { app: 'shop' }, expiresAt: clock.time + 3e6 });
  const terms = { name: '季度', on: {}, dueAt: clock.time + 9e6, repeatMonths: 3 };
  const review = (await admin.startReview(terms)).id;
  const { items } = await admin.listReviewItems({ review, offset: 0, limit: 1 });
  await admin.decideReviewItems({ ids: [items[0].id], keep: true, note: '需要' });
  const careful = await core.newUser('careful');
  await enrolApp(careful, clock);
  await enrolPasskey(careful, '钥匙');
  await careful.createToken({ name: 'strong' });
  await admin.inviteUser({ userId: 'joiner', language: 'zh', home: HOME });
  await admin.saveUser({
    userId: 'starter',
    givenName: '三',
    familyName: '张',
    password: PASSWORD,
    mustChangePassword: true,
  });
  const starter = await core.deps.accountManager.require('starter');
  await core.deps.users.update({
    ...starter,
    email: 'starter@corp.test',
    emailSource: 'oidc',
    provedEmail: 'starter@corp.test',
    emailLinks: [{ secretHash: 'a-hash', expiresAt: clock.time + 3e6 }],
    version: starter.version + 1,
  });
  await core.deps.useRecorder.save();
  await ann.createToken({ name: 'mine', permissions: ['ViewConfig'], on: { app: 'pay.core' } });
  return (await admin.createToken({ name: 'deploy', service: 'bot' })).secret;
}
