import { openTestCore, outcomeOf } from '../support/core.ts';
import { forThisTest } from '../support/for-this-test.ts';

const ADA = { source: 'hr', subjectId: '1', userId: 'Ada', name: 'Ada L.', email: 'ada@example.com', groups: ['ops'] };

async function setUp(allowedGroups = []) {
  const core = forThisTest(
    await openTestCore({ profiles: ['auth', { name: 'hr', allowedGroups }, { name: 'campus' }] }),
  );
  const provision = async (changes = {}) =>
    core.deps.provisioning.provisionAtSignIn({ ...ADA, ...changes }, await core.visitor().newCall());
  const failures = () => core.deps.audit.count({ kind: 'signin.failed', from: 0, to: 9e12 });
  return { core, provision, failures };
}

test('first sign-ins at the same moment make one account', async () => {
  const { provision } = await setUp();
  const accounts = await Promise.all([provision(), provision(), provision()]);
  expect(new Set(accounts.map(({ uid }) => uid)).size).toBe(1);
  expect(accounts[0]).toMatchObject({ userId: 'Ada', source: 'hr', passwordHash: null, outsideGroups: ['hr:ops'] });
});

test('a renamed subject keeps its account and its id', async () => {
  const { provision } = await setUp();
  const { uid } = await provision();
  expect(await provision({ userId: 'countess', name: 'Countess' })).toMatchObject({
    uid,
    userId: 'Ada',
    name: 'Countess',
  });
});

test('what a source leaves out stands, what it empties goes, and no news writes nothing', async () => {
  const { provision } = await setUp();
  const first = await provision();
  expect(await provision({ userId: '', name: undefined, email: undefined, groups: undefined })).toEqual(first);
  expect(await provision({ name: null, groups: [] })).toMatchObject({ name: 'ada@example.com', outsideGroups: [] });
});

test.each([
  ['another subject', { subjectId: '2' }, 'CONFLICT'],
  ['another subject, in another form', { subjectId: '2', userId: 'ＡＤＡ' }, 'CONFLICT'],
  ['the same subject at another source', { source: 'campus' }, 'CONFLICT'],
  ['the name of a local account', { subjectId: '2', userId: 'APOLLO' }, 'CONFLICT'],
  ["a service's name", { subjectId: '2', userId: 'service:ci' }, 'BAD_USER_INPUT'],
  ['an invisible character', { subjectId: '2', userId: 'Ada\u200b' }, 'BAD_USER_INPUT'],
  ['no name', { subjectId: '2', userId: '' }, 'FORBIDDEN'],
  ['too many groups', { groups: Array.from({ length: 2001 }, (_, i) => `g${i}`) }, 'FORBIDDEN'],
])('refuses and audits %s, and leaves the account alone', async (_, changes, code) => {
  const { provision, failures } = await setUp();
  const before = await provision();
  expect(await outcomeOf(provision(changes))).toBe(code);
  expect(await failures()).toBe(1);
  expect(await provision()).toEqual(before);
});

test('someone disabled here stays out', async () => {
  const { core, provision } = await setUp();
  await provision();
  await core.admin.setUserEnabled({ userId: 'ada', enabled: false });
  await expect(provision()).rejects.toMatchObject({ reason: 'disabled' });
});

test('someone outside the allowed groups takes no name, and a member who leaves is refused', async () => {
  const { provision } = await setUp(['OPS', 'dev']);
  await expect(provision({ subjectId: '2', groups: ['sales', 'ops\n'] })).rejects.toMatchObject({
    reason: 'notInGroup',
  });
  expect((await provision()).subjectId).toBe('1');
  await expect(provision({ groups: [] })).rejects.toMatchObject({ reason: 'notInGroup' });
});

test('a moved account goes to the first who signs in by its name, and to nobody after', async () => {
  const { core, provision } = await setUp();
  await core.newUser('ada');
  const { uid } = await core.deps.users.findByUserId('ada');
  await core.admin.moveUser({ userId: 'ada', source: 'hr' });
  const outcomes = await Promise.all([outcomeOf(provision()), outcomeOf(provision({ subjectId: '2' }))]);
  expect(outcomes).toEqual(['OK', 'CONFLICT']);
  expect((await provision()).uid).toBe(uid);
  expect(await outcomeOf(core.signIn('ada'))).toBe('UNAUTHENTICATED');
});

test.each([
  ['Kress', 'Kreß', 'KRESS'],
  ['Kress', 'Ｋress', 'kress'],
  ['Kress', '\u212aress', 'Kress'],
  ['Zoë', 'Ｚoë', 'ZOE\u0308'],
])('the account that waits for %s goes not to %s but to %s', async (name, lookalike, own) => {
  const { core, provision } = await setUp();
  await core.newUser(name);
  await core.admin.moveUser({ userId: name, source: 'hr' });
  await expect(provision({ subjectId: '2', userId: lookalike })).rejects.toMatchObject({ reason: 'nameTaken' });
  expect(await provision({ userId: own })).toMatchObject({ userId: name, subjectId: '1' });
});

test.each(['Ada ', '\u00a0Ada'])('%j is not trimmed into the name of someone else', async (userId) => {
  const { provision } = await setUp();
  expect(await outcomeOf(provision({ subjectId: '2', userId }))).toBe('BAD_USER_INPUT');
  expect((await provision()).subjectId).toBe('1');
});

test('groups that a source stops mentioning lapse 12 hours after it last reported them', async () => {
  const { core, provision } = await setUp(['ops']);
  const after = (hours, changes) => {
    core.clock.advance(hours * 3_600_000);
    return outcomeOf(provision(changes));
  };
  await provision();
  expect(await after(11, {})).toBe('OK');
  expect(await after(11, { groups: undefined, name: 'Countess' })).toBe('OK');
  expect(await after(1, { groups: undefined })).toBe('FORBIDDEN');
  expect(await after(0, {})).toBe('OK');
});

test('a look-alike of a name in SUPER_ADMINS is no super admin', async () => {
  const core = forThisTest(await openTestCore({ profiles: ['auth', { name: 'hr' }], superAdmins: 'kress,ADA' }));
  const isSuperAdmin = async (userId) => {
    const identity = { ...ADA, subjectId: userId, userId };
    return core.deps.userDirectory.view(
      await core.deps.provisioning.provisionAtSignIn(identity, await core.visitor().newCall()),
    ).isSuperAdmin;
  };
  expect([await isSuperAdmin('Kreß'), await isSuperAdmin('Ada')]).toEqual([false, true]);
});

test("a namesake's password in a directory forgives no guesses at a local one", async () => {
  const verifyPassword = async (userId, password) => (password === 'mine' ? { ...ADA, userId } : null);
  const core = forThisTest(await openTestCore({ profiles: ['auth', { name: 'hr', verifyPassword }] }));
  // The refused sign-ins count too.
  for (let i = 0; i < 5; i++) {
    expect(await outcomeOf(core.signIn('apollo', 'mine'))).toBe('CONFLICT');
    await outcomeOf(core.signIn('apollo', `guess ${i}`));
  }
  expect(await outcomeOf(core.signIn('apollo', 'one more'))).toBe('RATE_LIMITED');
});
