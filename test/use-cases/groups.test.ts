import { jest } from '@jest/globals';
import { ALL, can, failOnce, numbered, openAccessCore, SHOP } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';

let core;
beforeEach(async () => {
  core = await openAccessCore();
});
afterEach(() => core.close());

const TEAM = { group: 'team' };
const members = async (group = 'team', page = ALL) =>
  (await core.admin.listGroupMembers({ group, ...page })).items.map((user) => user.userId);
const add = (actor, ...userIds) => actor.addGroupMembers({ ...TEAM, userIds });
const remove = (actor, ...userIds) => actor.removeGroupMembers({ ...TEAM, userIds });

let ann;
beforeEach(async () => {
  ann = await core.newUser('ann');
  await core.admin.createGroup({ name: 'Team' });
});

test("a member holds the group's roles until the next request after leaving", async () => {
  await core.grant(TEAM, 'Viewer', SHOP);
  await Promise.all([add(core.admin, 'ann', 'ANN'), add(core.admin, 'ann')]);
  expect([await can(ann, 'ViewConfig', SHOP), (await ann.getMe()).groups]).toEqual([true, ['Team']]);
  await remove(core.admin, ' Ann', 'nobody');
  expect([await can(ann, 'ViewConfig', SHOP), await members()]).toEqual([false, []]);
});

test('if one user is unknown, none is added', async () => {
  await expect(add(core.admin, 'ann', 'nobody')).rejects.toThrow('There is no user "nobody".');
  expect(await members()).toEqual([]);
});

test.each([
  ['TEAM', 'CONFLICT'],
  ['ｔｅａｍ', 'CONFLICT'],
  ...['Everyone', 'ldap:admins', 'ldap：admins', 'a,b', ' ', 'te\u200bam', 'x'.repeat(129)].map((name) => [
    name,
    'BAD_USER_INPUT',
  ]),
  ['支付 团队', 'OK'],
])('the name %j is %s', async (name, outcome) => {
  expect(await outcomeOf(core.admin.createGroup({ name }))).toBe(outcome);
});

test('groups and members are found and paged', async () => {
  await core.admin.createGroup({ name: 'steam' });
  await add(core.admin, 'apollo', 'ann');
  expect(await ann.searchGroups({ keyword: 'TEAM', offset: 0, limit: 1 })).toEqual({
    items: [{ name: 'steam', uid: expect.any(String), manager: null }],
    hasMore: true,
  });
  expect(await members('team', { offset: 1, limit: 1 })).toEqual(['apollo']);
  expect([await ann.findGroup(TEAM), await ann.findGroup({ group: 'nobody' })]).toEqual([
    { name: 'Team', uid: expect.any(String), manager: null },
    null,
  ]);
});

test('everyone is each person who may enter, and can not be changed', async () => {
  await core.grant({ group: 'EVERYONE' }, 'Viewer', SHOP);
  await core.admin.createService({ name: 'ci' });
  await core.newUser('bob');
  await core.admin.setUserEnabled({ userId: 'ann', enabled: false });
  const answers = await Promise.all(
    ['bob', 'ann', 'service:ci'].map((userId) => can(core.admin, 'ViewConfig', SHOP, userId)),
  );
  expect([answers, await members('everyone')]).toEqual([
    [true, false, false],
    ['apollo', 'bob'],
  ]);
  for (const change of ['addGroupMembers', 'removeGroupMembers', 'deleteGroup', 'setGroupManager']) {
    expect(await outcomeOf(core.admin[change]({ group: 'everyone', userIds: ['bob'] }))).toBe('BAD_USER_INPUT');
  }
});

test('an outside group has the members that its source reported', async () => {
  await core.deps.accountWriter.create({ userId: 'bob', outsideGroups: ['ldap:Team'] }, await core.admin.newCall());
  await add(core.admin, 'ann');
  await core.grant({ group: 'LDAP:team' }, 'Viewer', SHOP);
  expect([await can(core.admin, 'ViewConfig', SHOP, 'bob'), await can(ann, 'ViewConfig', SHOP)]).toEqual([true, false]);
  expect(await members('ldap:team')).toEqual(['bob']);
});

describe('the guard', () => {
  test.each([
    ['nobody special', false, [], 'FORBIDDEN'],
    ['the Master of its app', false, ['Master'], 'FORBIDDEN'],
    ['ManageUsers', false, ['ManageUsers'], 'FORBIDDEN'],
    ['its manager', true, [], 'FORBIDDEN'],
    ['its manager who holds its role', true, ['Viewer'], 'FORBIDDEN'],
    ['its manager who hands out its role', true, ['Master'], 'OK'],
    ['ManageUsers who hands out its role', false, ['ManageUsers', 'Master'], 'OK'],
  ])('%s changing a group with a role', async (_, isManager, roles, outcome) => {
    await core.grant(TEAM, 'Viewer', SHOP);
    if (isManager) await core.admin.setGroupManager({ ...TEAM, manager: 'ann' });
    for (const role of roles) await core.grant('ann', role, role === 'ManageUsers' ? {} : SHOP);
    expect([await outcomeOf(add(ann, 'ann')), await outcomeOf(remove(ann, 'ann'))]).toEqual([outcome, outcome]);
  });

  test.each([
    ['Viewer', { app: 'blog' }],
    ['Viewer', { env: 'PRO' }],
    ['CheckAccess', {}],
  ])('one more role, %s on %j, puts the group out of reach', async (role, on) => {
    await core.grant('ann', 'Master', SHOP);
    await core.grant('ann', 'ManageUsers');
    await ann.setGroupManager({ ...TEAM, manager: 'ann' });
    await ann.grantRole({ to: TEAM, role: 'Viewer', on: SHOP });
    const grant = await core.grant(TEAM, role, on);
    expect([await outcomeOf(add(ann, 'ann')), await outcomeOf(ann.deleteGroup(TEAM))]).toEqual([
      'FORBIDDEN',
      'FORBIDDEN',
    ]);
    await core.admin.revokeGrant(grant);
    expect([await outcomeOf(add(ann, 'ann')), await outcomeOf(ann.deleteGroup(TEAM))]).toEqual(['OK', 'OK']);
  });

  test('a manager changes the members and nothing else, until replaced', async () => {
    await core.admin.setGroupManager({ ...TEAM, manager: 'ann' });
    expect(await outcomeOf(add(ann, 'ann'))).toBe('OK');
    for (const change of ['createGroup', 'deleteGroup', 'setGroupManager']) {
      expect(await outcomeOf(ann[change]({ ...TEAM, name: 'other' }))).toBe('FORBIDDEN');
    }
    await core.admin.setGroupManager(TEAM);
    expect(await outcomeOf(remove(ann, 'ann'))).toBe('FORBIDDEN');
  });
});

describe('deleting', () => {
  beforeEach(async () => {
    await core.grant(TEAM, 'Viewer', SHOP);
    await add(core.admin, 'ann');
  });

  test('leaves nothing to a group of the same name, and records who was in it', async () => {
    const others = numbered('user', 600);
    await core.addPeople(others);
    await add(core.admin, ...others);
    await core.admin.deleteGroup(TEAM);
    await core.admin.createGroup({ name: 'team' });
    expect([await members(), await core.grantsWhere(), (await ann.getMe()).groups]).toEqual([[], [], []]);
    const entries = await core.auditWhere({ kind: 'group.members_removed' });
    expect(entries.flatMap((entry) => entry.before.members).sort()).toEqual(['ann', ...others].sort());
  });

  test('interrupted, leaves less access and can be run again', async () => {
    failOnce(core.deps.grants, 'remove');
    expect(await outcomeOf(core.admin.deleteGroup(TEAM))).toBe('UNAVAILABLE');
    expect(await can(ann, 'ViewConfig', SHOP)).toBe(false);
    expect([await core.admin.deleteGroup(TEAM), await core.grantsWhere()]).toEqual([true, []]);
  });

  test.each([
    ['addGroupMembers', 'memberships', 'add'],
    ['setGroupManager', 'groups', 'setManager'],
  ])('in the middle of %s leaves nobody in the group', async (change, portName, method) => {
    const port = core.deps[portName];
    const write = port[method].bind(port);
    jest.spyOn(port, method).mockImplementationOnce(async (...args) => {
      await core.admin.deleteGroup(TEAM);
      return write(...args);
    });
    expect(await outcomeOf(core.admin[change]({ ...TEAM, userIds: ['apollo'], manager: 'ann' }))).toBe('NOT_FOUND');
    expect((await core.admin.getMe()).groups).toEqual([]);
  });
});

test('an import leaves nobody in a group that is deleted meanwhile', async () => {
  await core.newUser('ida');
  await core.admin.createGroup({ name: 'gone' });
  const { memberships } = core.deps;
  const add = memberships.add.bind(memberships);
  jest.spyOn(memberships, 'add').mockImplementationOnce(async (...args) => {
    await core.admin.deleteGroup({ group: 'gone' });
    await add(...args);
  });
  const file = Buffer.from('username,groups\nida,gone');
  await expect(core.admin.importUsers({ file, overwrite: true })).rejects.toThrow(/gone.*run it again/);
  expect((await core.deps.users.findByUserId('ida')).groups).toEqual([]);
});
