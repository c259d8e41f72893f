import { jest } from '@jest/globals';
import { DAY, failOnce, MINUTE, SHOP, withPolicyFile } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';
import { reasonOf } from '../support/portal-policy.ts';
import { core, openCoreForTest } from './current-core.ts';

const named = ({ items }) => items.map(({ kind, name, cause }) => `${kind} ${name} ${cause}`).sort();
const listed = async () => named(await core.shell.findOwnerless({ limit: 100 }));
const foreseen = async (loss) => named(await core.shell.warnOfLoss(loss));
const masterOf = async (name) =>
  (await core.grantsWhere({ within: SHOP, role: 'Master' })).find(({ subject }) => subject.name === name);

const [APP, PORTAL] = ['resource shop noOwner', 'portal wiki noOwner'];
const [GONE, LOCKED_OUT] = ['group team managerGone', 'group team managerLockedOut'];

describe('Ann owns an app and a portal, and manages a group that has a role in the app', () => {
  let ann;
  beforeEach(async () => {
    await openCoreForTest();
    ann = await core.newUser('ann');
    await core.addPeople(['bob', 'cy']);
    await core.shell.registerResource({ scope: SHOP, owner: 'ann' });
    await core.shell.savePortal({ name: 'wiki', owners: [{ user: 'ann' }] });
    await core.shell.createGroup({ name: 'team', manager: 'ann' });
    await core.shell.createGroup({ name: 'unmanaged' });
    await core.grant({ group: 'team' }, 'Viewer', SHOP);
  });

  test.each([
    ['offboardUser', {}],
    ['deleteUser', {}],
    ['setUserEnabled', { enabled: false }],
    ['revokeAuthority', { authority: 'ROLE_user' }],
  ])('%s is warned of, and what it leaves is listed', async (useCase, more) => {
    expect([await listed(), await foreseen({ userIds: ['ann'] })]).toEqual([[], [GONE, PORTAL, APP]]);
    await core.shell[useCase]({ userId: 'ann', ...more });
    expect([await listed(), await foreseen({ userIds: ['ann'] })]).toEqual([[GONE, PORTAL, APP], []]);
  });

  test('revoking her own last Master also locks her out of the group', async () => {
    const { id } = await masterOf('ann');
    expect(named(await ann.warnOfLoss({ grantIds: [id] }))).toEqual([LOCKED_OUT, APP]);
    await ann.revokeGrant({ id });
    expect(await listed()).toEqual([LOCKED_OUT, APP]);
  });

  test('taking super admin from a manager is warned of, if they need it for the group', async () => {
    const change = { userId: 'ann', authority: 'ROLE_super_admin' };
    await core.shell.grantAuthority(change);
    expect(await foreseen({ superAdminIds: ['ann'] })).toEqual([]);
    await core.grant({ group: 'team' }, 'Auditor', {});
    expect(await foreseen({ superAdminIds: ['ann'] })).toEqual([LOCKED_OUT]);
    await core.shell.revokeAuthority(change);
    expect(await listed()).toEqual([LOCKED_OUT]);
  });

  test('the grants of a warning are read in one query', async () => {
    const grantIds = (await core.grantsWhere({ within: SHOP })).map(({ id }) => id);
    const reads = ['findById', 'findByIds'].map((method) => jest.spyOn(core.deps.grants, method));
    expect(await foreseen({ grantIds })).toEqual([APP]);
    expect(reads.map(({ mock }) => mock.calls.length)).toEqual([0, 1]);
  });

  test('two owners may each go, but not both', async () => {
    await core.grant('bob', 'Master', SHOP);
    expect([await foreseen({ userIds: ['bob'] }), await foreseen({ userIds: ['ann', 'bob'] })]).toEqual([
      [],
      [GONE, PORTAL, APP],
    ]);
  });

  test('the parts of one change are judged together', async () => {
    await core.shell.addGroupMembers({ group: 'unmanaged', userIds: ['bob'] });
    await core.grant({ group: 'unmanaged' }, 'Master', SHOP);
    const [grantIds, memberships] = [[(await masterOf('ann')).id], [{ group: 'unmanaged', userId: 'bob' }]];
    expect([
      await foreseen({ grantIds }),
      await foreseen({ memberships }),
      await foreseen({ grantIds, memberships }),
    ]).toEqual([[LOCKED_OUT], [], [LOCKED_OUT, APP]]);
  });

  test('a service, a borrowed role and a role in a part of the app make no owner', async () => {
    await core.shell.createService({ name: 'bot' });
    await core.grant({ service: 'bot' }, 'Master', SHOP);
    await core.grant('bob', 'Master', { ...SHOP, env: 'DEV' });
    const dan = await core.newUser('dan');
    const { id } = await dan.requestAccess({ role: 'Master', on: SHOP, minutes: 60, reason: 'Why' });
    await ann.decideRequest({ id, approve: true });
    expect((await core.shell.warnOfLoss({ userIds: ['ann'] })).items).toContainEqual(
      expect.objectContaining({ name: 'shop', startsAt: null }),
    );
  });

  test('whoever is Master of every app owns each', async () => {
    const { id } = await core.grant('bob', 'Master', {});
    await core.shell.deleteUser({ userId: 'ann' });
    expect([await listed(), await foreseen({ grantIds: [id] })]).toEqual([[GONE, PORTAL], [APP]]);
  });

  test('an expiry is foreseen, listed two weeks ahead, and listed afterwards', async () => {
    const end = core.clock.time + 20 * DAY;
    await core.grant('bob', 'Master', SHOP, end);
    const starts = ({ items }) => items.filter(({ name }) => name === 'shop').map(({ startsAt }) => startsAt);
    expect(starts(await core.shell.warnOfLoss({ userIds: ['ann'] }))).toEqual([end]);
    await core.shell.deleteUser({ userId: 'ann' });
    const seen = [];
    for (const days of [0, 7, 14]) {
      core.clock.time += days * DAY;
      seen.push(starts(await core.shell.findOwnerless({ limit: 100 })));
    }
    expect(seen).toEqual([[], [end], [null]]);
  });

  test('a group that owns them is warned of when it loses its last active member, or is deleted', async () => {
    await core.shell.createGroup({ name: 'leads' });
    await core.shell.addGroupMembers({ group: 'leads', userIds: ['ann', 'bob', 'cy'] });
    await core.grant({ group: 'leads' }, 'Master', SHOP);
    await core.shell.revokeGrant(await masterOf('ann'));
    await core.shell.savePortal({ name: 'wiki', owners: [{ group: 'leads' }] });
    await core.shell.setUserEnabled({ userId: 'cy', enabled: false });
    const leaving = (...userIds) => foreseen({ memberships: userIds.map((userId) => ({ group: 'LEADS', userId })) });
    expect([
      await leaving('bob'),
      await leaving('ann'),
      await leaving('ann', 'bob'),
      await foreseen({ groups: ['leads'] }),
    ]).toEqual([[], [LOCKED_OUT], [LOCKED_OUT, PORTAL, APP], [LOCKED_OUT, PORTAL, APP]]);
    await core.shell.deleteGroup({ group: 'leads' });
    expect(await listed()).toEqual([LOCKED_OUT, PORTAL, APP]);
  });

  test('a namesake does not manage the group, and naming no manager takes it off the list', async () => {
    await core.shell.deleteUser({ userId: 'ann' });
    await core.addPeople(['ann']);
    expect(await listed()).toContain(GONE);
    await core.shell.setGroupManager({ group: 'team' });
    expect(await listed()).toEqual([PORTAL, APP]);
  });

  test('nobody who is disabled is put in charge, though they may stay so', async () => {
    for (const userId of ['ann', 'bob']) await core.shell.setUserEnabled({ userId, enabled: false });
    const { shell } = core;
    for (const attempt of [
      () => shell.registerResource({ scope: { app: 'new' }, owner: 'bob' }),
      () => shell.savePortal({ name: 'new', owners: [{ user: 'bob' }] }),
      () => shell.savePortal({ name: 'wiki', owners: [{ user: 'bob' }] }),
      () => shell.createGroup({ name: 'new', manager: 'bob' }),
      () => shell.setGroupManager({ group: 'team', manager: 'bob' }),
    ])
      expect([`${attempt}`, await reasonOf(attempt())]).toEqual([`${attempt}`, 'disabledInCharge']);
    await shell.savePortal({ name: 'wiki', owners: [{ user: 'ann' }, { user: 'cy' }] });
    const master = { to: { user: 'bob' }, role: 'Master', on: SHOP };
    expect(await shell.warnOfGrant(master)).toMatchObject({ disabledHolder: 'bob' });
    await shell.grantRole(master);
    expect(await listed()).toEqual([GONE, APP]);
  });

  test('a script that named her before she was disabled gets the same answers when it runs again', async () => {
    await core.shell.setUserEnabled({ userId: 'ann', enabled: false });
    expect([
      await outcomeOf(core.shell.setGroupManager({ group: 'team', manager: 'ann' })),
      await outcomeOf(core.shell.createGroup({ name: 'team', manager: 'ann' })),
      await outcomeOf(core.shell.registerResource({ scope: SHOP, owner: 'ann' })),
    ]).toEqual(['OK', 'CONFLICT', 'CONFLICT']);
  });

  test('a registration that was cut off is not finished for her once she is disabled', async () => {
    const till = { scope: { app: 'till' }, owner: 'ann' };
    failOnce(core.deps.grantManager, 'give');
    await outcomeOf(core.shell.registerResource(till));
    await core.shell.setUserEnabled({ userId: 'ann', enabled: false });
    core.clock.time += MINUTE;
    expect(await reasonOf(core.shell.registerResource(till))).toBe('disabledInCharge');
  });

  test('a manager who configures can change the group, unless it holds a duty', async () => {
    const { id } = await core.grant('bob', 'Configure', {});
    await core.shell.setGroupManager({ group: 'team', manager: 'bob' });
    expect([await listed(), await foreseen({ grantIds: [id] })]).toEqual([[], [LOCKED_OUT]]);
    await core.grant({ group: 'team' }, 'ManageUsers', {});
    expect(await listed()).toEqual([LOCKED_OUT]);
  });

  test('a warning takes the right to make the change', async () => {
    const dan = await core.newUser('dan');
    const grantIds = [(await masterOf('ann')).id];
    for (const loss of [
      { userIds: ['ann'] },
      { groups: ['team'] },
      { memberships: [{ group: 'team', userId: 'bob' }] },
      { grantIds },
      { superAdminIds: ['ann'] },
    ])
      expect([loss, await outcomeOf(dan.warnOfLoss(loss))]).toEqual([loss, 'FORBIDDEN']);
  });

  test('an auditor or whoever configures sees all that is ownerless, and whoever manages users only the groups', async () => {
    const actors = [
      await core.holder('aud', 'Auditor'),
      await core.holder('job', 'Configure'),
      await core.holder('hr', 'ManageUsers'),
    ];
    await core.shell.deleteUser({ userId: 'ann' });
    const seen = await Promise.all(actors.map(async (it) => named(await it.findOwnerless({ limit: 10 }))));
    expect(seen).toEqual([[GONE, PORTAL, APP], [GONE, PORTAL, APP], [GONE]]);
  });
});

test('what an outside source takes away is listed', async () => {
  let person: any = { source: 'corp', subjectId: 's1', userId: 'ann', groups: ['Leads'] };
  const recheck = { intervalMs: MINUTE, lookUp: async () => person };
  await openCoreForTest({ profiles: [{ name: 'corp', verifyPassword: async () => person, recheck }, 'auth'] });
  const ann = await core.signIn('ann');
  await core.grant({ group: 'corp:Leads' }, 'Master', SHOP);
  await core.shell.savePortal({ name: 'wiki', owners: [{ user: 'ann' }] });
  const seen = [await listed()];
  for (person of [{ ...person, groups: [] }, null]) {
    core.clock.time += MINUTE;
    await ann.getMe();
    seen.push(await listed());
  }
  expect(seen).toEqual([[], [APP], [PORTAL, APP]]);
});

test('whoever hands out only a system role owns no app', async () => {
  const policy = {
    dimensions: [{ name: 'app' }],
    permissions: ['assign', 'appoint', 'hire'],
    roles: {
      Lead: { permissions: ['assign'], grantedWith: 'assign' },
      Recruiter: { permissions: ['hire'], grantedWith: 'appoint', global: true },
      HeadOfPeople: { permissions: ['appoint'], global: true },
    },
  };
  await withPolicyFile(policy, (path) => openCoreForTest({ policy: path }));
  await core.addPeople(['ann', 'head']);
  await core.grant('ann', 'Lead', SHOP);
  await core.grant('head', 'HeadOfPeople', {});
  expect(await foreseen({ userIds: ['ann'] })).toEqual([APP]);
  await core.shell.setUserEnabled({ userId: 'ann', enabled: false });
  expect(await listed()).toEqual([APP]);
});
