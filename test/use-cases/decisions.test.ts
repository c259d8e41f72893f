import { ALL, can, failOnce, openAccessCore, SHOP } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';

let core;
beforeEach(async () => {
  core = await openAccessCore();
});
afterEach(() => core.close());

describe('the built-in policy', () => {
  test.each([
    ['Master', ['ViewConfig', 'CreateNamespace', 'CreateCluster', 'AssignRole']],
    ['ModifyNamespace', ['ViewConfig', 'ModifyNamespace']],
    ['ReleaseNamespace', ['ViewConfig', 'ReleaseNamespace']],
    ['Viewer', ['ViewConfig']],
    ['CreateApplication', ['CreateApplication']],
    ['ManageUsers', ['ManageUsers']],
    ['CheckAccess', ['CheckAccess']],
  ])('%s allows exactly %j', async (role, expected) => {
    const ann = await core.holder('ann', role);
    const { permissions } = (await ann.describeSetup()).policy;
    const decisions = await ann.checkAccess({ questions: permissions.map((permission) => ({ permission, on: SHOP })) });
    expect(permissions.filter((_, i) => decisions[i].allowed)).toEqual(expected);
  });

  test.each([
    [' prod ', 'PRO'],
    ['Pro', 'PRO'],
    ['fws', 'FAT'],
    ['staging-2', 'STAGING-2'],
    ['constructor', 'CONSTRUCTOR'],
  ])('the env %j is %s, in a grant and in a question', async (typed, env) => {
    const ann = await core.newUser('ann');
    expect((await core.grant('ann', 'Viewer', { env: typed })).scope).toEqual({ env });
    expect([await can(ann, 'ViewConfig', { env }), await can(ann, 'ViewConfig', { env: typed })]).toEqual([true, true]);
    expect(await can(ann, 'ViewConfig', { env: 'DEV' })).toBe(false);
  });

  test.each([
    [{ app: 'shop', env: 'PRO' }, true],
    [{ app: 'shop', env: 'PRO', cluster: 'east', namespace: 'db.yml' }, true],
    [{ app: 'shop' }, false],
    [{ env: 'PRO' }, false],
    [{}, false],
    [{ app: 'Shop', env: 'PRO' }, false],
    [{ app: 'shop ', env: 'PRO' }, false],
    [{ app: 'shop2', env: 'PRO' }, false],
    [{ app: 'shop+PRO' }, false],
    [{ cluster: 'shop', env: 'PRO' }, false],
  ])("a grant on shop's production, asked about %j: %s", async (on, allowed) => {
    const ann = await core.holder('ann', 'Viewer', { app: 'shop', env: 'PRO' });
    expect(await can(ann, 'ViewConfig', on)).toBe(allowed);
  });

  test.each(['*', '%', '.*', '$ne'])('the value %j is no pattern', async (app) => {
    const ann = await core.holder('ann', 'Viewer', { app });
    expect([await can(ann, 'ViewConfig', SHOP), await can(ann, 'ViewConfig', { app })]).toEqual([false, true]);
  });
});

test('a decision gives its reason and the grant behind it', async () => {
  const ann = await core.newUser('ann');
  const grant = await core.grant({ group: 'everyone' }, 'Viewer', SHOP);
  const questions = ['ViewConfig', 'AssignRole'].map((permission) => ({ permission, on: SHOP }));
  expect(await ann.checkAccess({ questions })).toEqual([
    { allowed: true, grant, reason: 'ann holds Viewer on app "shop" through the group everyone.' },
    { allowed: false, grant: null, reason: 'ann holds no role with AssignRole on app "shop".' },
  ]);
  expect((await core.admin.checkAccess({ questions }))[1]).toEqual({
    allowed: true,
    grant: null,
    reason: 'apollo is a super admin.',
  });
});

describe('bad input', () => {
  test.each<any>([
    [{ app: 'shop', environment: 'PRO' }],
    [{ App: 'shop' }],
    [JSON.parse('{"__proto__": "shop"}')],
    ...['', ' \t', '\u3000', null, undefined, 7, true, ['PRO'], { $ne: '' }, 'a\0b', '\ud800', 'x'.repeat(257)].map(
      (env) => [{ app: 'shop', env }],
    ),
    ['shop'],
    [[]],
    [null],
  ])('scope %# is refused everywhere, for a super admin too, and changes nothing', async (on) => {
    await core.holder('ann', 'Viewer', SHOP);
    const before = await core.auditWhere();
    const { admin } = core;
    const outcomes = [
      can(admin, 'ViewConfig', on),
      admin.verifyRequest({ question: { permission: 'ViewConfig', on } }),
      admin.whoCan({ permission: 'ViewConfig', on, ...ALL }),
      admin.listGrants({ within: on, ...ALL }),
      admin.grantRole({ to: { user: 'ann' }, role: 'Master', on }),
      admin.createToken({ name: 'ci', on }),
      admin.registerResource({ scope: on }),
      admin.deleteResource({ scope: on }),
    ];
    expect(await Promise.all(outcomes.map(outcomeOf))).toEqual(outcomes.map(() => 'BAD_USER_INPUT'));
    expect(await core.auditWhere()).toEqual(before);
  });

  test.each(['viewconfig', 'viewer', '', 'constructor'])('%j is neither a permission nor a role', async (name) => {
    await expect(can(core.admin, name)).rejects.toThrow(/^Unknown permission .* ViewConfig/);
    await expect(core.grant('apollo', name)).rejects.toThrow(/^Unknown role .* Master/);
    expect(await outcomeOf(core.admin.whoCan({ permission: name, on: {}, ...ALL }))).toBe('BAD_USER_INPUT');
    expect(await outcomeOf(core.admin.createToken({ name: 'ci', permissions: [name] }))).toBe('BAD_USER_INPUT');
    expect(await outcomeOf(core.grantsWhere({ role: name }))).toBe('BAD_USER_INPUT');
  });

  test('1,001 questions are too many', async () => {
    const questions = Array(1001).fill({ permission: 'ViewConfig', on: SHOP });
    await expect(core.admin.checkAccess({ questions })).rejects.toThrow('At most 1000 questions');
  });
});

describe('asking about others', () => {
  test('takes CheckAccess, even for the Master of the app', async () => {
    const ann = await core.holder('ann', 'Master', SHOP);
    const portal = await core.holder('portal', 'CheckAccess');
    expect(await outcomeOf(can(ann, 'ViewConfig', SHOP, 'portal'))).toBe('FORBIDDEN');
    expect(await outcomeOf(ann.listEntitlements({ userId: 'portal', ...ALL }))).toBe('FORBIDDEN');
    expect(await outcomeOf(ann.listResources({ userId: 'portal', keyword: '', ...ALL }))).toBe('FORBIDDEN');
    expect([await can(ann, 'ViewConfig', SHOP, ' ANN '), await can(portal, 'ViewConfig', SHOP, 'Ann')]).toEqual([
      true,
      true,
    ]);
    expect(await outcomeOf(can(core.visitor(), 'ViewConfig'))).toBe('UNAUTHENTICATED');
  });

  test.each(['nobody', '', 'service:nobody', 'service:'])(
    'the unknown %j has not even what everyone has',
    async (userId) => {
      await core.grant({ group: 'everyone' }, 'Viewer');
      expect(await can(core.admin, 'ViewConfig', SHOP, userId)).toBe(false);
    },
  );

  test('whoCan is for those who hand out roles there, and pages', async () => {
    const ann = await core.holder('ann', 'Master', SHOP);
    const bob = await core.holder('bob', 'Viewer', SHOP);
    const ask = (actor, on, page = ALL) => actor.whoCan({ permission: 'ViewConfig', on, ...page });
    expect(await ask(ann, SHOP, { offset: 0, limit: 2 })).toMatchObject({
      items: [{ user: { userId: 'ann' } }, { user: { userId: 'apollo' } }],
      hasMore: true,
    });
    expect(await ask(ann, SHOP, { offset: 2, limit: 2 })).toMatchObject({
      items: [{ user: { userId: 'bob' } }],
      hasMore: false,
    });
    expect([await outcomeOf(ask(ann, { app: 'blog' })), await outcomeOf(ask(bob, SHOP))]).toEqual([
      'FORBIDDEN',
      'FORBIDDEN',
    ]);
  });
});

test("whoCan leaves out someone whom a program's own validator refuses", async () => {
  const decide = async ({ userId }, questions) =>
    questions.map(() => ({ allowed: userId !== 'ann', reason: '', grant: null }));
  const own = await openAccessCore({ overrides: { PermissionValidator: { decide } } });
  await own.holder('ann', 'Viewer', SHOP);
  const { items } = await own.admin.whoCan({ permission: 'ViewConfig', on: SHOP, ...ALL });
  await own.close();
  expect(items.map((it) => it.user.userId)).toEqual(['apollo']);
});

test('any grant lists its app, and one that names none lists the registered apps', async () => {
  const ann = await core.holder('ann', 'Viewer', { app: 'Unregistered', env: 'DEV', namespace: 'db' });
  await core.grant('ann', 'CreateApplication');
  for (const app of ['shop', 'blog']) await core.admin.registerResource({ scope: { app } });
  const names = async (input = {}) =>
    (await ann.listResources({ keyword: '', ...ALL, ...input })).items.map((it) => it.name);
  expect(await names()).toEqual(['Unregistered']);
  await core.grant('ann', 'Viewer', { env: 'DEV' });
  expect(await names()).toEqual(['Unregistered', 'blog', 'shop']);
  expect(await names({ offset: 1, limit: 1 })).toEqual(['blog']);
  expect(await names({ keyword: 'G' })).toEqual(['Unregistered', 'blog']);
});

test.each([{ role: 'Retired' }, { scope: { app: 'shop', zone: 'east' } }])(
  'a grant from an earlier policy, with %j, allows nothing and can be revoked',
  async (terms) => {
    const ann = await core.holder('ann', 'Viewer', SHOP);
    const [grant] = await core.grantsWhere();
    await core.admin.revokeGrant(grant);
    await core.deps.grants.insert([{ ...grant, ...terms }]);
    expect(await can(ann, 'ViewConfig', SHOP)).toBe(false);
    expect((await ann.listEntitlements(ALL)).items).toEqual([]);
    expect(await core.grantsWhere()).toMatchObject([terms]);
    expect(await core.admin.revokeGrant(grant)).toBe(true);
  },
);

test('a store that is down gives no answer', async () => {
  const ann = await core.holder('ann', 'Viewer', SHOP);
  failOnce(core.deps.grants, 'findCandidates');
  expect(await outcomeOf(can(ann, 'ViewConfig', SHOP))).toBe('UNAVAILABLE');
  expect(await can(ann, 'ViewConfig', SHOP)).toBe(true);
});
