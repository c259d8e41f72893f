import { ALL, can, DAY, failOnce, SHOP, withPolicyFile } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';
import { core, openCoreForTest } from './current-core.ts';

const APPLICATION = { ...SHOP, namespace: 'application' };

let ann;
beforeEach(async () => {
  await openCoreForTest();
  ann = await core.newUser('ann');
  await core.addPeople(['bob', 'cy']);
  await core.shell.registerResource({ scope: SHOP, owner: 'ann' });
});

describe('a leaver', () => {
  let token;
  beforeEach(async () => {
    token = await core.tokenOf(ann);
    await ann.requestAccess({ role: 'Viewer', on: { app: 'other' }, minutes: 5, reason: 'Why' });
    await core.shell.createGroup({ name: 'team', manager: 'ann' });
    await core.shell.savePortal({ name: 'wiki', url: 'https://wiki.test', owners: [{ user: 'ann' }] });
    for (const userId of ['ann', 'bob']) await core.grant(userId, 'Master', { app: 'shared' });
    await core.grant('cy', 'Master', SHOP, core.clock.time + DAY);
  });
  const described = () => core.admin.describeLeaver({ userId: 'ann' });

  test('is shut out, what was theirs alone is handed on, and a record is kept', async () => {
    expect(await described()).toMatchObject({
      sessions: 1,
      tokens: 1,
      openRequests: 1,
      soleGrants: [{ scope: SHOP }, { role: '_owner' }],
      managedGroups: ['team'],
      records: [],
    });
    await core.admin.offboardUser({ userId: 'ann', successor: 'bob', note: 'Ticket 9' });
    const details = {
      sessions: 1,
      tokens: 1,
      successor: 'bob',
      handedOn: [
        'Master on app "shop"',
        'portal wiki',
        'ModifyNamespace on app "shop", namespace "application"',
        'ReleaseNamespace on app "shop", namespace "application"',
        'group team',
      ],
      note: 'Ticket 9',
    };
    expect(await described()).toMatchObject({
      user: { enabled: false },
      sessions: 0,
      tokens: 0,
      openRequests: 0,
      soleGrants: [],
      managedGroups: [],
      records: [{ by: 'apollo', details }],
    });
    expect([
      await can(core.shell, 'AssignRole', SHOP, 'bob'),
      await can(core.shell, '_admit', { _portal: 'wiki' }, 'bob'),
    ]).toEqual([true, true]);
    await core.shell.setUserEnabled({ userId: 'ann', enabled: true });
    expect([await ann.getMe(), await outcomeOf(token.getMe())]).toEqual([null, 'UNAUTHENTICATED']);
  });

  test('whoever manages users can shut them out, and can take nothing over', async () => {
    const hr = await core.holder('hr', 'ManageUsers');
    expect([
      await outcomeOf(hr.offboardUser({ userId: 'ann', successor: 'hr' })),
      (await described()).user.enabled,
    ]).toEqual(['FORBIDDEN', true]);
    await hr.offboardUser({ userId: 'ann' });
    expect(await described()).toMatchObject({
      soleGrants: [{}, {}],
      records: [{ details: { successor: null, notHandedOn: { length: 3 } } }],
    });
    expect(await outcomeOf(core.admin.offboardUser({ userId: 'bob', successor: 'ann' }))).toBe('BAD_USER_INPUT');
  });

  test('a run that is cut short has ended their access, and can be repeated', async () => {
    failOnce(core.deps.grants, 'insert', { after: 1 });
    const offboard = () => outcomeOf(core.admin.offboardUser({ userId: 'ann', successor: 'bob' }));
    expect([await offboard(), await outcomeOf(token.getMe()), await offboard()]).toEqual([
      'UNAVAILABLE',
      'UNAUTHENTICATED',
      'OK',
    ]);
    expect(await described()).toMatchObject({ soleGrants: [], managedGroups: [] });
    expect(await can(core.shell, 'ReleaseNamespace', APPLICATION, 'bob')).toBe(true);
  });

  test('the successor gets their other roles in an app that is handed on, and none from elsewhere', async () => {
    await core.grant('ann', 'ReleaseNamespace', { app: 'shared' });
    expect((await described()).otherGrants.map(({ role }) => role)).toEqual(['ModifyNamespace', 'ReleaseNamespace']);
    await core.admin.offboardUser({ userId: 'ann', successor: 'bob' });
    expect([
      await can(core.shell, 'ModifyNamespace', APPLICATION, 'bob'),
      await can(core.shell, 'ReleaseNamespace', { app: 'shared' }, 'bob'),
    ]).toEqual([true, false]);
  });

  test('the successor gets the other roles of a group through which they owned an app', async () => {
    const till = { app: 'till' };
    await core.shell.addGroupMembers({ group: 'team', userIds: ['ann'] });
    for (const role of ['Master', 'ReleaseNamespace']) await core.grant({ group: 'team' }, role, till);
    await core.grant({ group: 'team' }, 'ReleaseNamespace', SHOP);
    await core.admin.offboardUser({ userId: 'ann', successor: 'bob' });
    expect([
      await can(core.shell, 'ReleaseNamespace', till, 'bob'),
      await can(core.shell, 'ReleaseNamespace', SHOP, 'bob'),
    ]).toEqual([true, false]);
  });

  test('the successor gets only the groups that they can change with what they are handed', async () => {
    await core.grant({ group: 'team' }, 'Viewer', SHOP);
    await core.shell.createGroup({ name: 'wide', manager: 'ann' });
    await core.grant({ group: 'wide' }, 'Viewer', { app: 'shared' });
    const dan = await core.newUser('dan');
    const handOver = { userId: 'ann', successor: 'dan' };
    expect(await core.admin.warnOfSuccessor(handOver)).toEqual(['wide']);
    await core.admin.offboardUser(handOver);
    expect(await described()).toMatchObject({
      managedGroups: ['wide'],
      records: [{ details: { handedOn: expect.arrayContaining(['group team']), notHandedOn: ['group wide'] } }],
    });
    expect(await outcomeOf(dan.addGroupMembers({ group: 'team', userIds: ['cy'] }))).toBe('OK');
  });

  test('the roles that would come back can be seen while they are disabled', async () => {
    await core.shell.addGroupMembers({ group: 'team', userIds: ['ann'] });
    await core.grant({ group: 'team' }, 'Viewer', SHOP);
    const suspended = async () =>
      (await core.admin.listSuspendedGrants({ userId: 'ann', ...ALL })).items.map(({ role }) => role);
    expect(await suspended()).toEqual([]);
    await core.admin.offboardUser({ userId: 'ann' });
    expect(await suspended()).toEqual(['Master', 'ModifyNamespace', 'ReleaseNamespace', '_owner', 'Master', 'Viewer']);
  });
});

test('a role that the caller may not hand out stays behind, and does not stop the hand-over', async () => {
  const policy = {
    dimensions: [{ name: 'app' }],
    permissions: ['assign', 'hire', 'sign'],
    roles: {
      Lead: { permissions: ['assign'], grantedWith: 'assign' },
      Signer: { permissions: ['sign'] },
      People: { permissions: ['hire'], global: true },
    },
    duties: { manageUsers: 'hire' },
  };
  await withPolicyFile(policy, (path) => openCoreForTest({ policy: path }));
  await core.addPeople(['ann', 'bob']);
  for (const role of ['Lead', 'Signer']) await core.grant('ann', role, SHOP);
  const hr = await core.holder('hr', 'People');
  await core.grant('hr', 'Lead', SHOP, core.clock.time + DAY);
  await hr.offboardUser({ userId: 'ann', successor: 'bob' });
  expect([await can(core.shell, 'assign', SHOP, 'bob'), await can(core.shell, 'sign', SHOP, 'bob')]).toEqual([
    true,
    false,
  ]);
  expect((await hr.describeLeaver({ userId: 'ann' })).records).toMatchObject([
    { details: { handedOn: ['Lead on app "shop"'], notHandedOn: ['Signer on app "shop"'] } },
  ]);
});
