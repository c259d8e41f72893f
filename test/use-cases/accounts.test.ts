import { PASSWORD } from '../support/basics.ts';
import { openTestCore, outcomeOf } from '../support/core.ts';

const OTHER = 'another key to the gate';
let core;
let admin;
beforeEach(async () => {
  core = await openTestCore();
  admin = core.admin;
});
afterEach(() => core.close());

const find = async (userId) => (await admin.findUsers({ userIds: [userId] }))[0];

describe('saving a user', () => {
  test('a new user is enabled, has ROLE_user, and is shown without the hash', async () => {
    expect(await admin.saveUser({ userId: ' Ann ', password: PASSWORD, email: 'ann@example.com' })).toEqual({
      userId: 'Ann',
      uid: expect.any(String),
      name: 'Ann',
      email: 'ann@example.com',
      enabled: true,
      source: 'local',
      authorities: ['ROLE_user'],
      isSuperAdmin: false,
      groups: [],
    });
  });

  test.each([
    ['张三', '张三'],
    ['Ann.Lee+ops@example.com', 'ann.lee+OPS@EXAMPLE.COM'],
    ['Jos\u00e9', 'JOSE\u0301'],
    ['ann', 'ＡＮＮ'],
    ['Straße', 'STRASSE'],
    ['__proto__', '__PROTO__'],
  ])('%s is the same user as %s, and keeps the first spelling', async (first, second) => {
    await admin.saveUser({ userId: first, password: PASSWORD });
    expect(await outcomeOf(admin.saveUser({ userId: second, password: PASSWORD, isCreate: true }))).toBe('CONFLICT');
    expect((await (await core.signIn(second)).getMe()).userId).toBe(first);
  });

  test('a field left out keeps its value, and a blank one clears it', async () => {
    await admin.saveUser({ userId: 'ann', password: PASSWORD, name: 'Ann', email: 'a@example.com', enabled: false });
    expect(await admin.saveUser({ userId: 'ANN', email: '' })).toMatchObject({
      name: 'Ann',
      email: null,
      enabled: false,
    });
    await admin.saveUser({ userId: 'ann', enabled: true });
    expect(await outcomeOf(core.signIn('ann'))).toBe('OK');
  });

  test.each([
    [{ userId: ' ' }, 'Username and password can not be empty.'],
    [{ password: '' }, 'Username and password can not be empty.'],
    [{ password: undefined }, 'Username and password can not be empty.'],
    [{ userId: 'a'.repeat(129) }, 'longer than 128'],
    [{ userId: 'a:b' }, 'HTTP Basic'],
    [{ userId: 'Service：ci' }, 'can not start with'],
    [{ userId: 'apol\u200blo' }, 'invisible'],
    [{ userId: 'a\nb' }, 'control'],
    [{ name: 'a\ud800' }, 'broken'],
    [{ email: 'nobody' }, 'not an email address'],
    [{ isCreate: false }, 'There is no user'],
  ])('%j is refused and nothing is stored', async (fields, message) => {
    await expect(admin.saveUser({ userId: 'ann', password: PASSWORD, ...fields })).rejects.toThrow(message);
    expect((await admin.searchUsers({ keyword: '', offset: 0, limit: 9, includeDisabled: true })).items).toHaveLength(
      1,
    );
  });
});

describe('who may', () => {
  const writes = (userId) => [
    ['saveUser', { userId, password: OTHER }],
    ['setUserEnabled', { userId, enabled: false }],
    ['deleteUser', { userId }],
    ['grantAuthority', { userId, authority: 'ROLE_super_admin' }],
    ['revokeAuthority', { userId, authority: 'ROLE_user' }],
  ];

  test.each([...writes('bob'), ...writes('ann'), ...writes('ghost')])(
    '%s %j takes a super admin',
    async (name, input) => {
      const ann = await core.newUser('ann');
      await core.newUser('bob');
      expect(await outcomeOf(ann[name](input))).toBe('FORBIDDEN');
      expect(await outcomeOf(core.visitor()[name](input))).toBe('UNAUTHENTICATED');
    },
  );

  test.each([
    ['saveUser', { enabled: false }],
    ['setUserEnabled', { enabled: false }],
    ['deleteUser', {}],
    ['revokeAuthority', { authority: 'ROLE_super_admin' }],
    ['revokeAuthority', { authority: 'ROLE_user' }],
  ])('a super admin can not %s %j on themselves, in any spelling', async (name, input) => {
    for (const userId of ['apollo', ' APOLLO ', 'ａｐｏｌｌｏ']) {
      expect(await outcomeOf(admin[name]({ userId, ...input }))).toBe('FORBIDDEN');
    }
    expect(await admin.getMe()).toMatchObject({ enabled: true, isSuperAdmin: true });
  });

  test('only the shell recovers accounts and makes the first administrator', async () => {
    expect(await outcomeOf(admin.recoverAccount({ userId: 'apollo', superAdmin: true }))).toBe('FORBIDDEN');
    expect(await outcomeOf(admin.createFirstAdmin({}))).toBe('FORBIDDEN');
    expect(await core.shell.createFirstAdmin({})).toBeNull();
  });
});

describe('authorities', () => {
  test('without ROLE_user there is no entry, and giving it back reopens no session', async () => {
    const ann = await core.newUser('ann');
    await admin.grantAuthority({ userId: 'ann', authority: 'ROLE_super_admin' });
    await admin.revokeAuthority({ userId: 'ann', authority: 'ROLE_user' });
    expect(await ann.getMe()).toBeNull();
    expect(await outcomeOf(core.signIn('ann'))).toBe('UNAUTHENTICATED');
    await admin.grantAuthority({ userId: 'ann', authority: 'ROLE_user' });
    expect(await ann.getMe()).toBeNull();
    expect(await outcomeOf(core.signIn('ann'))).toBe('OK');
  });

  test('promotion and demotion hold from the next request', async () => {
    const ann = await core.newUser('ann');
    const create = () => outcomeOf(ann.saveUser({ userId: 'bob', password: PASSWORD }));
    await admin.grantAuthority({ userId: 'ann', authority: 'ROLE_super_admin' });
    expect(await create()).toBe('OK');
    await admin.revokeAuthority({ userId: 'ann', authority: 'ROLE_super_admin' });
    expect(await create()).toBe('FORBIDDEN');
  });

  test('labels are checked, held once, and limited to 50', async () => {
    await core.newUser('ann');
    const grant = (authority) => admin.grantAuthority({ userId: 'ann', authority });
    expect(await outcomeOf(grant('two words'))).toBe('BAD_USER_INPUT');
    expect((await grant('ROLE_user')).authorities).toEqual(['ROLE_user']);
    for (let i = 1; i < 50; i++) await grant(`label${i}`);
    await expect(grant('one-more')).rejects.toThrow('at most 50');
  });

  test('a super admin by setting can not be demoted', async () => {
    await core.close();
    core = await openTestCore({ superAdmins: 'ANN' });
    expect((await (await core.newUser('ann')).getMe()).isSuperAdmin).toBe(true);
    const demotion = core.admin.revokeAuthority({ userId: 'ann', authority: 'ROLE_super_admin' });
    await expect(demotion).rejects.toThrow('GATEHOUSE_SUPER_ADMINS');
  });
});

test('a name used again inherits nothing', async () => {
  const question = { questions: [{ permission: 'ViewConfig', on: { app: 'shop' } }] };
  const old = await core.newUser('ann', { name: 'Old Ann', email: 'old@example.com' });
  await admin.grantAuthority({ userId: 'ann', authority: 'auditor' });
  await admin.createGroup({ name: 'ops', manager: 'ann' });
  await admin.addGroupMembers({ group: 'ops', userIds: ['ann'] });
  for (const to of [{ user: 'ann' }, { group: 'ops' }]) await admin.grantRole({ to, role: 'Viewer', on: {} });
  const token = core.byToken((await old.createToken({ name: 'ci' })).secret);
  const basic = core.byBasic('ann');
  for (const proof of [old, token, basic]) expect((await proof.checkAccess(question))[0].allowed).toBe(true);

  await admin.deleteUser({ userId: 'ann' });
  expect(await outcomeOf(admin.deleteUser({ userId: 'ann' }))).toBe('NOT_FOUND');
  await admin.saveUser({ userId: 'ANN', password: OTHER });
  const ann = await core.signIn('ann', OTHER);

  expect(await ann.getMe()).toMatchObject({ name: 'ANN', email: null, authorities: ['ROLE_user'], groups: [] });
  expect((await ann.checkAccess(question))[0].allowed).toBe(false);
  expect(await outcomeOf(ann.addGroupMembers({ group: 'ops', userIds: ['apollo'] }))).toBe('FORBIDDEN');
  expect((await ann.listSessions({ offset: 0, limit: 9 })).items).toHaveLength(1);
  for (const proof of [old, token, basic]) expect(await outcomeOf(proof.checkAccess(question))).toBe('UNAUTHENTICATED');
});

describe('concurrent writes', () => {
  const spellings = ['ann', 'Ann', 'ANN', 'aNN', 'anN', 'ａｎｎ'];

  test('of several creations of one name, one wins', async () => {
    const creations = spellings.map((userId) => admin.saveUser({ userId, password: PASSWORD, isCreate: true }));
    expect((await Promise.all(creations.map(outcomeOf))).sort()).toEqual([...Array(5).fill('CONFLICT'), 'OK']);
  });

  test('upserts of one name all succeed and make one user', async () => {
    const saved = await Promise.all(spellings.map((userId) => admin.saveUser({ userId, password: PASSWORD })));
    expect(new Set(saved.map((user) => user.userId)).size).toBe(1);
  });

  test('changes to different fields lose none of each other', async () => {
    await core.newUser('ann');
    await Promise.all([
      admin.saveUser({ userId: 'ann', name: 'Ann Lee' }),
      admin.saveUser({ userId: 'ann', email: 'ann@example.com' }),
      admin.setUserEnabled({ userId: 'ann', enabled: false }),
      ...['a', 'b'].map((authority) => admin.grantAuthority({ userId: 'ann', authority })),
    ]);
    expect(await find('ann')).toMatchObject({
      name: 'Ann Lee',
      email: 'ann@example.com',
      enabled: false,
      authorities: ['ROLE_user', 'a', 'b'],
    });
  });

  test('an update that races a deletion does not bring the user back', async () => {
    await core.newUser('ann');
    await Promise.allSettled([admin.deleteUser({ userId: 'ann' }), admin.saveUser({ userId: 'ann', name: 'Back' })]);
    expect(await find('ann')).toBeUndefined();
  });
});

describe('recovery', () => {
  test('undoes a lost password, disabling, a lost ROLE_user and counted failures', async () => {
    await core.newUser('ann');
    await admin.revokeAuthority({ userId: 'ann', authority: 'ROLE_user' });
    await admin.setUserEnabled({ userId: 'ann', enabled: false });
    for (let i = 0; i < 10; i++) await outcomeOf(core.signIn('ann', 'wrong'));
    const { generatedPassword } = await core.shell.recoverAccount({ userId: 'ANN', superAdmin: false });
    expect(generatedPassword).toMatch(/^[a-zA-Z2-9]{20}$/);
    expect(await (await core.signIn('ann', generatedPassword)).getMe()).toMatchObject({ isSuperAdmin: false });
  });

  test('ends the open sessions', async () => {
    await core.shell.recoverAccount({ userId: 'apollo', password: OTHER, superAdmin: false });
    expect(await admin.getMe()).toBeNull();
  });

  test('creates a missing account only as a super admin, and keeps to the password rules', async () => {
    const recover = (input) => outcomeOf(core.shell.recoverAccount({ userId: 'root', password: OTHER, ...input }));
    expect(await recover({ superAdmin: false })).toBe('NOT_FOUND');
    expect(await recover({ superAdmin: true, password: 'short' })).toBe('BAD_USER_INPUT');
    expect(await find('root')).toBeUndefined();
    expect(await recover({ superAdmin: true })).toBe('OK');
    expect((await (await core.signIn('root', OTHER)).getMe()).isSuperAdmin).toBe(true);
  });
});
