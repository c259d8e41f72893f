import { jest } from '@jest/globals';
import { addressOf } from '../../domain/portals/address.ts';
import { MAX_PORTAL_SIGN_INS_PER_HOUR_IN_ALL } from '../../domain/portals/pass.ts';
import { DAY, failOnce, MINUTE, numbered, openAccessCore, SHOP } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { signInAtClient } from '../support/client-sign-ins.ts';
import { outcomeOf } from '../support/core.ts';
import { enrolApp, enrolPasskey, HOME, SoftPasskey } from '../support/factors.ts';

const MAIN = { _portal: 'wiki', _area: 'main' };

let core;
let ann;
let helpDesk;
beforeEach(async () => {
  core = await openAccessCore({ profiles: ['auth', { name: 'hr', allowedGroups: ['staff'] }] });
  await saveWiki();
  ann = await core.newUser('ann');
  helpDesk = await core.holder('help', 'ManageUsers');
});
afterEach(() => core.close());

const saveWiki = (more = {}) =>
  core.admin.savePortal({ name: 'wiki', url: 'https://wiki.test', redirectUris: ['https://wiki.test/cb'], ...more });
const admitAnn = (expiresAt?) => core.admin.grantEntry({ portal: 'wiki', to: { user: 'ann' }, expiresAt });
const visit = async (person = ann) =>
  outcomeOf(person.verifyEntry(await core.deps.portalFinder.placeAt(addressOf(new URL('https://wiki.test/')))));
const askFor = (app) => outcomeOf(ann.verifyRequest({ question: { permission: 'ViewConfig', on: { app } } }));
const listed = async (userId = 'ann') =>
  (await helpDesk.listRefusals({ userId })).map(
    ({ step, cause, remedy }) => `${step} ${cause.reason} ${remedy.reason}`,
  );

test('lists refusals at sign-in, at a proxy and at a client, each with its cause and remedy', async () => {
  await outcomeOf(core.signIn('ann', 'wrong'));
  await visit();
  await outcomeOf(signInAtClient(core, ann, 'wiki'));
  await askFor('shop');
  await core.admin.setUserEnabled({ userId: 'ann', enabled: false });
  await outcomeOf(core.signIn('ann'));
  expect(await listed()).toEqual([
    'signIn wasDisabled enableAccount',
    'proxy hadNoGrant askToGrant',
    'client hadNoGrant askToGrant',
    'proxy hadNoGrant askToGrant',
    'signIn hadWrongPassword resetPassword',
  ]);
  const scopes = (await helpDesk.listRefusals({ userId: 'ANN' })).map(({ question }) => question?.on);
  expect(scopes).toEqual([undefined, SHOP, MAIN, MAIN, undefined]);
  expect([await listed('help'), await listed('nobody')]).toEqual([[], []]);
});

test('tells an expired grant, a narrowed token and a missing factor apart, and says when nothing is left to do', async () => {
  await admitAnn(core.clock.now() + MINUTE);
  core.clock.advance(2 * MINUTE);
  await visit();
  expect(await listed()).toEqual(['proxy hadExpiredGrant askToGrant']);
  await admitAnn();
  await visit(await core.tokenOf(ann, { permissions: ['ViewConfig'], on: SHOP }));
  await saveWiki({ needsSecondFactor: true });
  await visit();
  expect(await listed()).toEqual([
    'proxy wasTold enrolFactor',
    'proxy hadNarrowedToken makeWiderToken',
    'proxy hadNoGrant isAllowedNow',
  ]);
});

test('lists a missing ROLE_user, and what an outside source objects to', async () => {
  await core.admin.revokeAuthority({ userId: 'ann', authority: 'ROLE_user' });
  await outcomeOf(core.signIn('ann', PASSWORD));
  expect(await listed()).toEqual(['signIn wasShutOut giveRoleUser']);
  for (const groups of [['staff'], []]) {
    const identity = { source: 'hr', subjectId: '1', userId: 'ada', groups };
    await outcomeOf(core.deps.provisioning.provisionAtSignIn(identity, await core.visitor().newCall()));
  }
  expect(await helpDesk.listRefusals({ userId: 'ada' })).toMatchObject([
    { cause: { values: { told: { reason: 'notInGroup' } } }, remedy: { reason: 'checkAtSource' } },
  ]);
});

test('lists a wrong code, and the lock-out that many of them bring', async () => {
  const app = await enrolApp(ann, core.clock);
  const attempt = () =>
    outcomeOf(core.visitor().signIn({ username: 'ann', password: PASSWORD, code: app.wrong(), replaces: [] }));
  expect([await attempt(), await listed()]).toEqual(['UNAUTHENTICATED', ['signIn hadWrongCode resetFactorsIfLost']]);
  while ((await attempt()) !== 'RATE_LIMITED');
  expect((await listed())[0]).toBe('signIn wasLockedOut waitOrReset');
});

test('lists a wrong recovery code', async () => {
  await enrolPasskey(ann);
  await outcomeOf(core.visitor().signInWithRecoveryCode({ username: 'ann', code: 'wrong', replaces: [] }));
  expect(await listed()).toEqual(['signIn hadWrongCode resetFactorsIfLost']);
});

test.each([
  ['whose signature is wrong', (own, options) => own.get(options, { signer: new SoftPasskey() })],
  ['that is not theirs', (own, options) => new SoftPasskey().get(options, { userHandle: own.userHandle })],
])('lists a passkey %s', async (_, answer) => {
  const response = answer(await enrolPasskey(ann), await core.visitor().beginPasskeySignIn({ home: HOME }));
  await outcomeOf(core.visitor().signInWithPasskey({ response, home: HOME, replaces: [] }));
  expect(await listed()).toEqual(['signIn hadWrongPasskey resetFactorsIfLost']);
});

test('lists a first password that has expired', async () => {
  const account = await core.deps.users.findByUserId('ann');
  await core.deps.users.update({
    ...account,
    firstPassword: { expiresAt: core.clock.now() },
    version: account.version + 1,
  });
  await outcomeOf(core.signIn('ann'));
  expect(await core.shell.listRefusals({ userId: 'ann' })).toMatchObject([
    { cause: { values: { told: { reason: 'passwordExpired' } } }, remedy: { reason: 'resetPassword' } },
  ]);
});

test('lists the hourly limit on sign-ins, at a client and at a proxy', async () => {
  await admitAnn();
  const { uid } = await core.deps.users.findByUserId('ann');
  for (let i = 0; i < MAX_PORTAL_SIGN_INS_PER_HOUR_IN_ALL; i++)
    await core.deps.hourlyCounts.add(`sign-ins of ${uid}`, core.clock.now());
  await outcomeOf(signInAtClient(core, ann, 'wiki'));
  await outcomeOf(ann.issueHandOverCode({ url: 'https://wiki.test/', state: 'a'.repeat(64) }));
  expect(await listed()).toEqual([
    'proxy hadTooManySignIns checkPortalForLoop',
    'client hadTooManySignIns checkPortalForLoop',
  ]);
});

test('an allowed request touches no record, and a flood of refusals makes few writes', async () => {
  const add = jest.spyOn(core.deps.recentRefusals, 'add');
  await admitAnn();
  expect([await visit(), await outcomeOf(signInAtClient(core, ann, 'wiki'))]).toEqual(['OK', 'OK']);
  await outcomeOf(core.signIn('nobody', 'wrong'));
  expect([await listed(), add.mock.calls]).toEqual([[], []]);

  for (let i = 0; i < 30; i++) await outcomeOf(core.signIn('ann', 'wrong'));
  expect(await listed()).toEqual(['signIn wasLockedOut waitOrReset', 'signIn hadWrongPassword resetPassword']);
  for (const app of numbered('app', 30)) await askFor(app);
  expect([(await listed()).length, add.mock.calls.length]).toEqual([10, 10]);

  core.clock.advance(MINUTE);
  await askFor('app0');
  await askFor('last');
  const apps = (await helpDesk.listRefusals({ userId: 'ann' })).map(({ question }) => question?.on.app);
  expect(apps).toEqual(['last', 'app0', ...numbered('app', 8).slice(1).reverse(), undefined]);
});

test('strangers at the sign-in form use up only a number of writes, and none of those for portals', async () => {
  const add = jest.spyOn(core.deps.recentRefusals, 'add');
  for (const uid of numbered('uid', 400)) core.deps.refusalRecorder.atSignIn({ uid }, 'lockedOut');
  await visit();
  expect([await listed(), add.mock.calls.length]).toEqual([['proxy hadNoGrant askToGrant'], 301]);
});

test('a refusal stands if it cannot be recorded', async () => {
  failOnce(core.deps.recentRefusals, 'add');
  expect([await visit(), await listed()]).toEqual(['FORBIDDEN', []]);
});

test('they last a week, and pass to no later user or portal of the name', async () => {
  await askFor('shop');
  core.clock.advance(DAY);
  await visit();
  core.clock.advance(6 * DAY);
  expect(await listed()).toHaveLength(1);
  await core.admin.deletePortal({ name: 'wiki' });
  await saveWiki();
  expect(await listed()).toEqual([]);
  await askFor('shop');
  await core.admin.deleteUser({ userId: 'ann' });
  await core.newUser('ann');
  expect(await listed()).toEqual([]);
});

test('ManageUsers may try an address for a person, though not for a service', async () => {
  const url = 'https://wiki.test/';
  expect(await helpDesk.tryAddress({ url, userId: 'ann' })).toMatchObject({
    allowed: false,
    areas: [{ denial: { cause: 'noGrant' } }],
  });
  expect(await outcomeOf(helpDesk.tryAddress({ url, userId: ' Service:ci' }))).toBe('FORBIDDEN');
  expect(await outcomeOf(ann.tryAddress({ url, userId: 'help' }))).toBe('FORBIDDEN');
});

test('offers no new password for a lock-out that it would not end', async () => {
  const identity = { source: 'hr', subjectId: '1', userId: 'ada', groups: ['staff'] };
  await core.deps.provisioning.provisionAtSignIn(identity, await core.visitor().newCall());
  const lockOut = async (nameOf) => {
    for (let i = 0; (await outcomeOf(core.signIn(nameOf(i), 'wrong'))) !== 'RATE_LIMITED'; i++);
  };
  await lockOut(() => 'ada');
  expect((await listed('ada'))[0]).toBe('signIn wasLockedOut waitForLockOut');
  await lockOut((i) => `neighbour${i}`);
  await core.admin.saveUser({ userId: 'ann', password: PASSWORD });
  expect([await outcomeOf(core.signIn('ann')), await listed()]).toEqual([
    'RATE_LIMITED',
    ['signIn wasAddressLockedOut waitForLockOut'],
  ]);
});

test('does not say that someone has the access now if their source no longer admits them', async () => {
  await askFor('shop');
  await core.grant('ann', 'Viewer', SHOP);
  expect(await listed()).toEqual(['proxy hadNoGrant isAllowedNow']);
  const account = await core.deps.users.findByUserId('ann');
  await core.deps.users.update({ ...account, source: 'hr', subjectId: '1', version: account.version + 1 });
  expect(await listed()).toEqual(['proxy hadNoGrant askToGrant']);
});
