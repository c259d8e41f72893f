import { ALL, can, DAY, numbered, openAccessCore, SHOP } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { outcomeOf } from '../support/core.ts';

let core;
beforeEach(async () => {
  core = await openAccessCore();
});
afterEach(() => core.close());

let ann;
beforeEach(async () => {
  ann = await core.holder('ann', 'Master', SHOP);
});

const OPERATIONS = `
  saveUser setUserEnabled deleteUser moveUser changePassword searchUsers findUsers grantAuthority revokeAuthority
  listSessions endSession endOtherSessions checkAccess listEntitlements listResources whoCan verifyRequest listGrants
  grantRole revokeGrant registerResource deleteResource createGroup deleteGroup setGroupManager addGroupMembers
  removeGroupMembers findGroup searchGroups listGroupMembers createService deleteService searchServices createToken
  listTokens rotateToken revokeToken searchAudit countSignIns readMetrics`
  .trim()
  .split(/\s+/);

const works = async (secret) => (await outcomeOf(core.byToken(secret).getMe())) === 'OK';

describe('a personal token', () => {
  test('has a prefix, and is neither stored nor shown again', async () => {
    const { secret, token } = await ann.createToken({ name: 'laptop' });
    expect(secret).toMatch(/^gatehouse_pat_[\w-]{43}$/);
    expect(await ann.listTokens()).toEqual([token]);
    expect(token).not.toHaveProperty('secretHash');
    expect(JSON.stringify(await core.deps.tokens.findById(token.id))).not.toContain(secret.slice(14, 30));
  });

  test('follows what its owner holds now', async () => {
    const token = await core.tokenOf(ann);
    expect(await can(token, 'AssignRole', SHOP)).toBe(true);
    await core.admin.deleteResource({ scope: SHOP });
    expect(await can(token, 'AssignRole', SHOP)).toBe(false);
    await core.admin.setUserEnabled({ userId: 'ann', enabled: false });
    expect(await outcomeOf(token.getMe())).toBe('UNAUTHENTICATED');
  });

  test('records its last use, and ends after 90 days', async () => {
    const { secret, token } = await ann.createToken({ name: 'laptop' });
    expect(token.lastUsedAt).toBeNull();
    core.clock.advance(90 * DAY - 1);
    expect(await works(secret)).toBe(true);
    expect(await ann.listTokens()).toMatchObject([{ lastUsedAt: core.clock.now() }]);
    core.clock.advance(1);
    expect([await works(secret), await ann.listTokens()]).toEqual([false, []]);
    expect(await outcomeOf(ann.rotateToken(token))).toBe('NOT_FOUND');
    expect(await outcomeOf(ann.createToken({ name: 'late', expiresAt: core.clock.now() }))).toBe('BAD_USER_INPUT');
  });

  test('is one of at most 100', async () => {
    for (const name of numbered('token', 100)) await ann.createToken({ name });
    await expect(ann.createToken({ name: 'more' })).rejects.toThrow('ann has 100 tokens');
  });

  test('is revoked by its owner, itself or whoever manages users, and by no other', async () => {
    const [bob, helpdesk] = [await core.newUser('bob'), await core.holder('helpdesk', 'ManageUsers')];
    for (const revoker of [ann, helpdesk, null]) {
      const { secret, token } = await ann.createToken({ name: 'laptop', permissions: [] });
      expect(await outcomeOf(bob.revokeToken(token))).toBe('FORBIDDEN');
      expect(await (revoker ?? core.byToken(secret)).revokeToken(token)).toBe(true);
      expect([await works(secret), await ann.revokeToken(token)]).toEqual([false, false]);
    }
    expect(await outcomeOf(bob.listTokens({ user: 'ann' }))).toBe('FORBIDDEN');
  });
});

describe('rotation', () => {
  test('swaps the secret and keeps the terms', async () => {
    const old = await ann.createToken({ name: 'ci', permissions: ['ViewConfig'], on: SHOP });
    core.clock.advance(DAY);
    const next = await core.byToken(old.secret).rotateToken(old.token);
    expect([await works(old.secret), await works(next.secret)]).toEqual([false, true]);
    expect(await ann.listTokens()).toEqual([
      { ...old.token, hint: next.secret.slice(-4), lastUsedAt: core.clock.now() },
    ]);
  });

  test("is not open to a super admin, nor to the owner's other tokens", async () => {
    const { token } = await ann.createToken({ name: 'ci' });
    expect(await outcomeOf(core.admin.rotateToken(token))).toBe('FORBIDDEN');
    expect(await outcomeOf((await core.tokenOf(ann)).rotateToken(token))).toBe('FORBIDDEN');
  });

  test('twice at once hands out one secret', async () => {
    const { token } = await ann.createToken({ name: 'ci' });
    const outcomes = await Promise.all([ann.rotateToken(token), ann.rotateToken(token)].map(outcomeOf));
    expect(outcomes.sort()).toEqual(['CONFLICT', 'OK']);
  });
});

describe('a narrowed token', () => {
  const NARROW = { permissions: ['ViewConfig', 'AssignRole'], on: { app: 'shop', env: 'dev' } };
  const SHOP_DEV = { app: 'shop', env: 'DEV' };

  test('allows what both it and its owner allow', async () => {
    for (const owner of [ann, core.admin]) {
      const token = await core.tokenOf(owner, NARROW);
      const grantOn = (on) => outcomeOf(token.grantRole({ to: { user: 'ann' }, role: 'Viewer', on }));
      expect([await can(token, 'ViewConfig', SHOP_DEV), await can(token, 'CreateCluster', SHOP_DEV)]).toEqual([
        true,
        false,
      ]);
      expect([await grantOn(SHOP_DEV), await grantOn(SHOP)]).toEqual(['OK', 'FORBIDDEN']);
      expect(await can(token, 'ViewConfig', SHOP, (await owner.getMe()).userId)).toBe(false);
      expect((await token.listEntitlements(ALL)).items[0].scope).toEqual(SHOP_DEV);
    }
    expect(await can(await core.tokenOf(ann, { permissions: ['ModifyNamespace'] }), 'ModifyNamespace', SHOP)).toBe(
      false,
    );
  });

  test.each([[[]], [['ViewConfig']]])(
    "a super admin's, with %j, is refused every other operation",
    async (permissions) => {
      await core.admin.createService({ name: 'ci' });
      await core.admin.createGroup({ name: 'team', manager: 'apollo' });
      const [grant] = await core.grantsWhere();
      const sibling = (await core.admin.createToken({ name: 'wide' })).token;
      const token = await core.tokenOf(core.admin, { permissions });
      const input = {
        ...{ userId: 'ann', userIds: ['ann'], group: 'team', name: 'ci', to: { user: 'ann' }, id: sibling.id },
        ...{ role: 'Viewer', permission: 'ViewConfig', on: SHOP, scope: SHOP, within: SHOP, question: null, ...ALL },
      };
      const outcomes = {};
      for (const name of OPERATIONS) {
        outcomes[name] = await outcomeOf(token[name](name === 'revokeGrant' ? grant : input));
      }
      expect(Object.entries(outcomes).filter(([, outcome]) => outcome !== 'FORBIDDEN')).toEqual([]);
      expect((await token.getMe()).isSuperAdmin).toBe(false);
    },
  );

  test('with an empty list allows nothing, not even another such token', async () => {
    const token = await core.tokenOf(core.admin, { permissions: [] });
    await core.admin.registerResource({ scope: SHOP });
    expect(await can(token, 'ViewConfig', SHOP)).toBe(false);
    expect((await token.listEntitlements(ALL)).items).toEqual([]);
    expect((await token.listResources({ keyword: '', ...ALL })).items).toEqual([]);
    expect(await outcomeOf(token.createToken({ name: 'child', permissions: [] }))).toBe('FORBIDDEN');
  });

  test("with ManageUsers does not carry a super admin's powers over users", async () => {
    const token = await core.tokenOf(core.admin, { permissions: ['ManageUsers'] });
    expect(await outcomeOf(token.saveUser({ userId: 'bob', password: PASSWORD }))).toBe('OK');
    expect(await outcomeOf(token.saveUser({ userId: 'ann', password: PASSWORD }))).toBe('FORBIDDEN');
    expect(await outcomeOf(token.saveUser({ userId: 'apollo', password: PASSWORD }))).toBe('FORBIDDEN');
    expect(await outcomeOf(token.grantAuthority({ userId: 'bob', authority: 'ROLE_super_admin' }))).toBe('FORBIDDEN');
  });

  test.each([
    [NARROW, 'OK'],
    [{ permissions: ['ViewConfig'], on: { ...SHOP_DEV, cluster: 'east' } }, 'OK'],
    [{}, 'FORBIDDEN'],
    [{ on: SHOP_DEV }, 'FORBIDDEN'],
    [{ permissions: ['ViewConfig'] }, 'FORBIDDEN'],
    [{ ...NARROW, on: SHOP }, 'FORBIDDEN'],
    [{ ...NARROW, permissions: ['CreateCluster'] }, 'FORBIDDEN'],
    [{ ...NARROW, service: 'ci' }, 'FORBIDDEN'],
  ])('minting %j is %s', async (terms, outcome) => {
    const token = await core.tokenOf(core.admin, NARROW);
    expect(await outcomeOf(token.createToken({ name: 'child', ...terms }))).toBe(outcome);
  });
});

test('a token mints none that outlives it', async () => {
  const expiresAt = core.clock.now() + DAY;
  const token = await core.tokenOf(ann, { expiresAt });
  expect((await token.createToken({ name: 'child' })).token.expiresAt).toBe(expiresAt);
  expect(await outcomeOf(token.createToken({ name: 'child', expiresAt: expiresAt + 1 }))).toBe('FORBIDDEN');
});

describe('a service', () => {
  let issued;
  beforeEach(async () => {
    await core.admin.grantAuthority({ userId: 'ann', authority: 'ROLE_super_admin' });
    await ann.createService({ name: 'CI' });
    issued = await ann.createToken({ name: 'deploy', service: 'ci' });
    await ann.grantRole({ to: { service: 'ci' }, role: 'Viewer', on: SHOP });
  });

  test('holds its own grants and outlives its creator', async () => {
    await core.admin.deleteUser({ userId: 'ann' });
    const service = core.byToken(issued.secret);
    expect(issued.secret).toMatch(/^gatehouse_svc_/);
    expect(await service.getMe()).toMatchObject({ userId: 'service:CI', isSuperAdmin: false });
    expect([await can(service, 'ViewConfig', SHOP), await can(service, 'AssignRole', SHOP)]).toEqual([true, false]);
    expect(await can(core.admin, 'ViewConfig', SHOP, ' Service:ci ')).toBe(true);
    expect(await outcomeOf(service.createToken({ name: 'child' }))).toBe('UNSUPPORTED');
  });

  test('is managed by super admins only, and shares nothing with a user of its name', async () => {
    const namesake = await core.holder('ci', 'ManageUsers');
    for (const name of ['createService', 'deleteService', 'createToken', 'listTokens', 'rotateToken', 'revokeToken']) {
      expect(await outcomeOf(namesake[name]({ name: 'ci', service: 'ci', id: issued.token.id }))).toBe('FORBIDDEN');
    }
    expect(await can(namesake, 'ViewConfig', SHOP)).toBe(false);
    expect(await outcomeOf(core.admin.createService({ name: 'ci' }))).toBe('CONFLICT');
    expect(await works((await core.admin.rotateToken(issued.token)).secret)).toBe(true);
  });

  test('leaves nothing to one of the same name, not even a grant that raced with its deletion', async () => {
    const [grant] = await core.grantsWhere({ role: 'Viewer' });
    await core.admin.deleteService({ name: 'ci' });
    expect(await core.grantsWhere({ role: 'Viewer' })).toEqual([]);
    await core.deps.grants.insert([grant]);
    await core.admin.createService({ name: 'ci' });
    expect([await works(issued.secret), await can(core.admin, 'ViewConfig', SHOP, 'service:ci')]).toEqual([
      false,
      false,
    ]);
    expect((await core.admin.whoCan({ permission: 'ViewConfig', on: SHOP, ...ALL })).services).toEqual([]);
  });
});
