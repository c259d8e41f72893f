import { ALL, can, DAY, openAccessCore, SHOP } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { outcomeOf } from '../support/core.ts';

let core;
beforeEach(async () => {
  core = await openAccessCore();
});
afterEach(() => core.close());

describe('handing out roles', () => {
  const SHOP_DEV = { app: 'shop', env: 'DEV' };

  test.each([
    [SHOP_DEV, 'OK'],
    [{ app: 'shop', env: 'dev', namespace: 'db' }, 'OK'],
    [SHOP, 'FORBIDDEN'],
    [{ app: 'shop', env: 'PRO' }, 'FORBIDDEN'],
    [{ app: 'blog', env: 'DEV' }, 'FORBIDDEN'],
    [{ env: 'DEV' }, 'FORBIDDEN'],
    [{}, 'FORBIDDEN'],
  ])("the Master of shop's DEV grants and revokes on %j: %s", async (on, outcome) => {
    const ann = await core.holder('ann', 'Master', SHOP_DEV);
    await core.newUser('bob');
    for (const role of ['Master', 'ModifyNamespace', 'ReleaseNamespace', 'Viewer']) {
      expect(await outcomeOf(ann.grantRole({ to: { user: 'bob' }, role, on }))).toBe(outcome);
      expect(await outcomeOf(ann.revokeGrant(await core.grant('bob', role, on)))).toBe(outcome);
    }
    expect(await core.grantsWhere({ subject: { user: 'bob' } })).toHaveLength(outcome === 'OK' ? 0 : 4);
  });

  test.each(['ModifyNamespace', 'Viewer', 'ManageUsers', 'CheckAccess', 'CreateApplication'])(
    '%s hands out nothing',
    async (role) => {
      const ann = await core.holder('ann', role);
      await expect(ann.grantRole({ to: { user: 'ann' }, role: 'Viewer', on: SHOP })).rejects.toThrow(
        'This takes AssignRole on app "shop".',
      );
    },
  );

  test.each(['CreateApplication', 'ManageUsers', 'CheckAccess'])(
    '%s takes a super admin and the scope {}',
    async (role) => {
      const ann = await core.holder('ann', 'Master');
      const grant = await core.admin.grantRole({ to: { user: 'ann' }, role, on: {} });
      expect(await outcomeOf(ann.grantRole({ to: { group: 'everyone' }, role, on: {} }))).toBe('FORBIDDEN');
      expect(await outcomeOf(ann.revokeGrant(grant))).toBe('FORBIDDEN');
      expect(await outcomeOf(core.grant('ann', role, SHOP))).toBe('BAD_USER_INPUT');
    },
  );

  test.each([
    [{ user: 'nobody' }, 'NOT_FOUND'],
    [{ group: 'nobody' }, 'NOT_FOUND'],
    [{ group: '' }, 'NOT_FOUND'],
    [{ service: 'nobody' }, 'NOT_FOUND'],
    [{ group: 'ldap:' }, 'BAD_USER_INPUT'],
    [{ user: 'apollo', group: 'everyone' }, 'BAD_USER_INPUT'],
    [{}, 'BAD_USER_INPUT'],
  ])('a grant to %j is %s', async (to, outcome) => {
    expect(await outcomeOf(core.grant(to, 'Viewer', SHOP))).toBe(outcome);
  });

  test('granting many times, at once and in other spellings, leaves one grant and one audit entry', async () => {
    const ann = await core.newUser('ann');
    const spellings = [
      ['ann', 'PRO'],
      ['ANN', 'prod'],
      [' Ann', ' pro'],
    ];
    const grants = await Promise.all(spellings.map(([user, env]) => core.grant(user, 'Viewer', { env, app: 'shop' })));
    expect(grants).toEqual(Array(3).fill(grants[0]));
    expect(await core.auditWhere({ kind: 'grant.created' })).toHaveLength(1);
    expect([await core.admin.revokeGrant(grants[0]), await core.admin.revokeGrant(grants[0])]).toEqual([true, false]);
    expect(await can(ann, 'ViewConfig', grants[0].scope)).toBe(false);
  });
});

describe('expiry', () => {
  test('a grant ends at its instant', async () => {
    const ann = await core.newUser('ann');
    await core.grant('ann', 'Master', SHOP, core.clock.now() + DAY);
    core.clock.advance(DAY - 1);
    expect(await can(ann, 'AssignRole', SHOP)).toBe(true);
    core.clock.advance(1);
    expect(await can(ann, 'AssignRole', SHOP)).toBe(false);
    expect(await core.grantsWhere()).toEqual([]);
    expect(await outcomeOf(core.grant('ann', 'Master', SHOP, core.clock.now()))).toBe('BAD_USER_INPUT');
  });

  test('granting again sets the expiry', async () => {
    const { id } = await core.grant('apollo', 'Viewer', SHOP);
    for (const expiresAt of [core.clock.now() + DAY, undefined]) {
      await core.grant('apollo', 'Viewer', SHOP, expiresAt);
      expect(await core.grantsWhere()).toMatchObject([{ id, expiresAt: expiresAt ?? null }]);
    }
  });

  test('granting after the expiry makes a new grant, by the new giver', async () => {
    await core.grant('apollo', 'Viewer', SHOP, core.clock.now() + DAY);
    core.clock.advance(DAY);
    await core.admin.grantRole({ to: { user: 'apollo' }, role: 'Viewer', on: SHOP });
    expect(await core.grantsWhere()).toMatchObject([{ createdBy: 'apollo', createdAt: core.clock.now() }]);
  });
});

describe('listing', () => {
  test("shows one's own grants, and those where one hands out roles", async () => {
    const ann = await core.holder('ann', 'Master', SHOP);
    const bob = await core.holder('bob', 'Viewer', { app: 'shop', env: 'PRO' });
    await core.grant('bob', 'Viewer', { app: 'blog' });
    const list = async (actor, filter) =>
      (await actor.listGrants({ within: {}, ...ALL, ...filter })).items.map(
        (it) => `${it.subject.name}@${it.scope.app}`,
      );
    expect(await list(ann, { within: SHOP })).toEqual(['ann@shop', 'bob@shop']);
    expect(await list(ann, { within: SHOP, role: 'Viewer' })).toEqual(['bob@shop']);
    expect(await list(ann, { within: SHOP, offset: 1, limit: 1 })).toEqual(['bob@shop']);
    expect(await list(bob, { subject: { user: 'BOB' } })).toEqual(['bob@shop', 'bob@blog']);
    expect(await list(core.admin, { subject: { user: 'nobody' } })).toEqual([]);
    for (const [actor, filter] of [
      [ann, {}],
      [ann, { subject: { user: 'bob' } }],
      [bob, { within: SHOP }],
    ]) {
      expect(await outcomeOf(list(actor, filter))).toBe('FORBIDDEN');
    }
    expect(await outcomeOf(list(core.admin, { limit: 501 }))).toBe('BAD_USER_INPUT');
  });

  test('the grants of someone who has left the directory can be listed and revoked', async () => {
    let staff = [{ userId: 'ann' }];
    const own = await openAccessCore({ overrides: { UserService: { findByUserIds: async () => staff } } });
    const grant = await own.grant('ann', 'Viewer', SHOP);
    staff = [];
    expect(await own.grantsWhere({ subject: { user: 'ann' } })).toEqual([grant]);
    expect(await own.admin.revokeGrant(grant)).toBe(true);
    await own.close();
  });
});

test('a user of the same name inherits no grant, group, token or post as manager', async () => {
  const token = await core.tokenOf(await core.holder('ann', 'Master', SHOP));
  await core.admin.createGroup({ name: 'team', manager: 'ann' });
  await core.admin.addGroupMembers({ group: 'team', userIds: ['ann'] });
  await core.admin.deleteUser({ userId: 'ann' });
  const successor = await core.newUser('ann');
  expect(await core.grantsWhere()).toEqual([]);
  expect((await successor.getMe()).groups).toEqual([]);
  expect(await outcomeOf(token.getMe())).toBe('UNAUTHENTICATED');
  expect(await outcomeOf(successor.addGroupMembers({ group: 'team', userIds: ['ann'] }))).toBe('FORBIDDEN');
});

describe('ManageUsers', () => {
  let helpdesk;
  beforeEach(async () => {
    helpdesk = await core.holder('helpdesk', 'ManageUsers');
    await core.newUser('ann');
  });
  const resetAnn = () => outcomeOf(helpdesk.saveUser({ userId: 'ann', password: `new ${PASSWORD}` }));

  test.each([
    ['ann', 'OK'],
    [' APOLLO', 'FORBIDDEN'],
  ])('managing %j is %s', async (userId, outcome) => {
    expect([
      await outcomeOf(helpdesk.saveUser({ userId, name: 'Renamed' })),
      await outcomeOf(helpdesk.saveUser({ userId, password: PASSWORD })),
      await outcomeOf(helpdesk.listTokens({ user: userId })),
      await outcomeOf(helpdesk.endOtherSessions({ userId })),
      await outcomeOf(helpdesk.setUserEnabled({ userId, enabled: false })),
      await outcomeOf(helpdesk.deleteUser({ userId })),
    ]).toEqual(Array(6).fill(outcome));
  });

  test('changes no authority', async () => {
    expect(await outcomeOf(helpdesk.grantAuthority({ userId: 'ann', authority: 'ROLE_x' }))).toBe('FORBIDDEN');
    expect(await outcomeOf(helpdesk.revokeAuthority({ userId: 'ann', authority: 'ROLE_user' }))).toBe('FORBIDDEN');
  });

  test('can not create a user whom the settings make a super admin', async () => {
    const own = await openAccessCore({ superAdmins: 'root' });
    const desk = await own.holder('desk', 'ManageUsers');
    expect(await outcomeOf(desk.saveUser({ userId: 'Root', password: PASSWORD }))).toBe('FORBIDDEN');
    await own.close();
  });

  test('resets a password only while holding all that its user holds, for as long', async () => {
    await core.admin.createGroup({ name: 'team' });
    await core.admin.addGroupMembers({ group: 'team', userIds: ['ann'] });
    await core.grant({ group: 'team' }, 'Viewer', SHOP);
    expect(await resetAnn()).toBe('FORBIDDEN');
    await core.grant('helpdesk', 'Viewer', { app: 'shop', env: 'DEV' });
    expect(await resetAnn()).toBe('FORBIDDEN');
    await core.grant('helpdesk', 'Viewer', SHOP, core.clock.now() + DAY);
    expect(await resetAnn()).toBe('FORBIDDEN');
    await core.grant('helpdesk', 'Viewer', {});
    expect(await resetAnn()).toBe('OK');
    await core.admin.grantAuthority({ userId: 'ann', authority: 'ROLE_auditor' });
    expect(await resetAnn()).toBe('FORBIDDEN');
  });

  test('gets nowhere by disabling the user first', async () => {
    await core.grant('ann', 'Master', SHOP);
    await helpdesk.setUserEnabled({ userId: 'ann', enabled: false });
    expect(await resetAnn()).toBe('FORBIDDEN');
  });
});
