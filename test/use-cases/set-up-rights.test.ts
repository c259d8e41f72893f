import { can } from '../support/access.ts';
import { BILLING_POLICY, linesOf, openSetUpCore, PLATFORM, reasonsOf, SECRET } from '../support/set-ups.ts';

let core: any;

const CLERK = { to: { user: 'eve' }, portal: 'billing', role: 'clerk' };
const TEAM = { name: 'billing', portals: { billing: { policy: BILLING_POLICY } }, grants: [CLERK] };
const obstaclesOf = ({ refusals }) => refusals.map(({ reason, values }) => values.obstacle?.reason ?? reason);

describe("a team's job", () => {
  let job: any;
  const platform = {
    ...PLATFORM,
    portals: { ...PLATFORM.portals, billing: { title: 'Billing', owners: [{ service: 'team' }] } },
    grants: [PLATFORM.grants[0]],
  };
  beforeEach(async () => {
    core = await openSetUpCore();
    job = await core.job('team');
    await core.applied(platform);
  });

  test('manages the policy and the grants of its portal', async () => {
    await core.applied(TEAM, {}, job);
    expect(await can(core.shell, 'view', { _portal: 'billing' }, 'eve')).toBe(true);
    expect((await core.applied(platform)).changes).toEqual([]);
    expect(linesOf(await core.applied({ name: 'billing' }, {}, job))).toEqual([
      'remove policy billing',
      'remove grant clerk on portal "billing" to user eve',
    ]);
  });

  test.each([
    ['a group', { groups: { mine: {} } }],
    ['a member', { groups: { ops: { members: ['eve'] } } }],
    ['a service', { services: { mine: {} } }],
    ['an account', { accounts: { mine: { source: 'hr' } } }],
    ['a resource', { resources: [{ scope: { app: 'mine' } }] }],
    ['a portal', { portals: { mine: {} } }],
    ["its portal's address", { portals: { billing: { url: 'https://mine.test' } } }],
    ["its portal's owners", { portals: { billing: { owners: [{ user: 'eve' }] } } }],
    ["another portal's policy", { portals: { wiki: { policy: BILLING_POLICY } } }],
    ["another portal's secret", { portals: { wiki: { clientSecret: { value: `${SECRET}-2` } } } }],
    ['entry to another portal', { grants: [{ to: { user: 'eve' }, portal: 'wiki' }] }],
    ['a role of the policy file', { grants: [{ to: { service: 'team' }, role: 'Configure' }] }],
  ])('writes nothing if its file also has %s', async (_, more) => {
    const { writes, mend } = core.watchWrites();
    for (const adopt of [false, true]) {
      const grants = [{ to: { user: 'eve' }, portal: 'billing' }, ...((more as any).grants ?? [])];
      expect(await core.apply({ name: 'billing', ...more, grants }, { adopt }, job)).toMatchObject({
        isApplied: false,
      });
    }
    expect(writes.filter((write) => !write.startsWith('tokens.'))).toEqual([]);
    mend();
  });

  test("neither empties nor joins another's file by its name, and is told nothing of it", async () => {
    for (const setUp of [{ name: 'Platform' }, { ...TEAM, name: 'platform' }]) {
      const plan = await core.apply(setUp, { adopt: true, force: true }, job);
      expect(plan).toMatchObject({ mistakes: [{ reason: 'setUpNameTaken' }], changes: [], managedCount: 0 });
    }
  });

  test('takes over a file that has only what it may change, but not unasked', async () => {
    await core.applied(TEAM);
    const file = { ...TEAM, grants: [] };
    await core.applied(TEAM, {}, job);
    expect(obstaclesOf(await core.apply(file, {}, job))).toEqual(['setUpNameOfOthers']);
    await core.applied(file, { adopt: true }, job);
    await core.applied({ name: 'billing' }, {}, job);
  });

  test('learns from a plan neither which portals and areas exist, nor who holds what there', async () => {
    const told = async (portal, area, group) => {
      const setUp = {
        name: 'x',
        grants: [
          { to: { group }, portal, area },
          { to: { group }, portal, role: 'clerk' },
        ],
      };
      return core.plan(setUp, {}, job);
    };
    const plan = await told('wiki', 'admin', 'ops');
    expect(reasonsOf(plan.mistakes)).toEqual(['setUpGrantOfOthers', 'setUpGrantOfOthers']);
    expect(await told('wiki', 'admi', 'everyone')).toEqual(plan);
    expect(await told('wik', 'admin', 'ops')).toEqual(plan);
  });

  test("is told that another's app is not theirs to declare or to grant on", async () => {
    const scope = { app: 'pay' };
    const setUp = { name: 'x', resources: [{ scope }], grants: [{ to: { group: 'ops' }, role: 'Master', on: scope }] };
    expect(reasonsOf((await core.plan(setUp, {}, job)).mistakes)).toEqual([
      'setUpResourceOfOthers',
      'setUpGrantOfOthers',
    ]);
  });

  test('learns neither who has signed in, nor whose roles would conflict at another portal', async () => {
    const grants = [
      { to: { group: 'ops' }, portal: 'wiki', role: 'approver' },
      { to: { user: 'eve' }, portal: 'wiki', role: 'refunder' },
    ];
    await core.applied({ name: 'wiki', portals: { wiki: { policy: BILLING_POLICY } }, grants });
    const plan = (more, actor) => core.plan({ name: 'x', ...more }, { adopt: true }, actor);
    const joining = { groups: { ops: { members: ['eve'] } } };
    expect(reasonsOf((await plan(joining, core.shell)).mistakes)).toEqual(['exclusiveRoles']);
    expect(JSON.stringify(await plan(joining, job))).not.toMatch(/approver|refunder|wiki/);
    expect(reasonsOf((await plan({ accounts: PLATFORM.accounts }, job)).mistakes)).toEqual(['needsDuty']);
  });

  test('exports its own portal alone, and can adopt from that what is its to manage', async () => {
    await core.shell.grantEntry({ portal: 'billing', to: { user: 'eve' } });
    const setUp = await job.exportSetUp({ name: 'billing' });
    const grants = [{ to: { user: 'eve' }, portal: 'billing' }];
    expect(setUp).toEqual({ name: 'billing', portals: { billing: platform.portals.billing }, grants });
    expect(linesOf(await core.applied(setUp, { adopt: true }, job))).toEqual([
      'adopt grant Entry on portal "billing" to user eve',
    ]);
  });
});

test('a reader gets the whole plan, and cannot apply it', async () => {
  core = await openSetUpCore();
  const reader = await core.job('reader', 'CheckAccess');
  await core.applied({ ...PLATFORM, grants: [] });
  const [plan, { changes, access }] = [await core.plan(PLATFORM, {}, reader), await core.plan(PLATFORM)];
  expect(plan).toMatchObject({ mistakes: [], changes, access });
  expect(await core.apply(PLATFORM, {}, reader)).toMatchObject({ isApplied: false });
  expect((await core.plan(PLATFORM)).changes).toEqual(changes);
});

test("an app's master can hand the app on in one run", async () => {
  core = await openSetUpCore();
  const master = await core.holder('max', 'Master', { app: 'shop' });
  const file = (user) => ({ name: 'shop', grants: [{ to: { user }, role: 'Master', on: { app: 'shop' } }] });
  await core.applied(file('max'), { adopt: true }, master);
  await core.applied(file('ann'), {}, master);
  expect((await core.allGrants()).map(({ subject }) => subject.name)).toEqual(['ann']);
});

test('a borrowed role gives its holder nothing lasting through a file', async () => {
  core = await openSetUpCore();
  const [max, on] = [await core.newUser('max'), { app: 'shop' }];
  await core.grant('ann', 'Master', on);
  const { id } = await max.requestAccess({ role: 'Master', on, minutes: 60, reason: 'Outage' });
  await core.admin.decideRequest({ id, approve: true });
  const plan = await core.apply({ name: 'x', grants: [{ to: { user: 'max' }, role: 'Viewer', on }] }, {}, max);
  expect(obstaclesOf(plan)).toEqual(['roleIsLent']);
});

test('a plan foresees that Configure and a borrowed ManageUsers appoint nobody to a group that holds a duty', async () => {
  core = await openSetUpCore();
  const max = await core.holder('max', 'Configure');
  const { id } = await max.requestAccess({ role: 'ManageUsers', on: {}, minutes: 60, reason: 'A new hire' });
  await core.admin.decideRequest({ id, approve: true });
  await core.shell.createGroup({ name: 'auditors' });
  await core.grant({ group: 'auditors' }, 'Auditor');
  const plan = await core.apply({ name: 'x', groups: { auditors: { manager: 'max' } } }, { adopt: true }, max);
  expect(obstaclesOf(plan)).toEqual(['groupHoldsMore']);
});

describe('a service with the role Configure', () => {
  let ci: any;
  const audit = (to) => ({ to, role: 'CheckAccess' });
  beforeEach(async () => {
    core = await openSetUpCore();
    ci = await core.job('ci', 'Configure');
  });

  test('makes, changes and removes all that a file can hold', async () => {
    await core.applied(PLATFORM, {}, ci);
    await core.applied({ ...PLATFORM, accounts: { newhire: { source: 'hr' } }, services: { deploy: {} } }, {}, ci);
    await core.applied({ name: 'platform' }, { force: true }, ci);
    expect(await ci.exportSetUp()).toEqual({
      name: 'main',
      services: { ci: {} },
      grants: [{ to: { service: 'ci' }, role: 'Configure' }],
    });
  });

  test('applies a file whose duties a person has applied, and changes none of them', async () => {
    const grants = [audit({ group: 'ops' }), audit({ service: 'deploy' }), audit({ user: 'newhire' })];
    const file = { ...PLATFORM, grants };
    await core.applied(file);
    await core.applied({ ...file, grants: [...grants, PLATFORM.grants[0]] }, {}, ci);
    const obstacles = async (changes) => obstaclesOf(await core.apply({ ...file, ...changes }, {}, ci));
    expect(await obstacles({ grants: [...grants, audit({ user: 'eve' })] })).toHaveLength(1);
    expect(await obstacles({ grants: grants.slice(1) })).toHaveLength(1);
    expect(await obstacles({ groups: { ops: { ...file.groups.ops, members: ['ann', 'bob', 'eve'] } } })).toEqual([
      'groupHoldsMore',
    ]);
    expect(await obstacles({ groups: { ops: { ...file.groups.ops, manager: 'eve' } } })).toEqual(['groupHoldsMore']);
    expect(await obstacles({ accounts: { newhire: { source: 'hr' } } })).toEqual(['setUpAccountHoldsDuty']);
  });
});

test('a plan tells nobody whether they have guessed a secret that they may not change', async () => {
  core = await openSetUpCore();
  const [reader, owner] = [await core.job('reader', 'CheckAccess'), await core.job('team')];
  const wiki = { ...PLATFORM.portals.wiki, owners: [{ service: 'team' }] };
  await core.applied({ name: 'platform', portals: { wiki } });
  for (const actor of [reader, owner]) {
    for (const name of ['platform', 'x']) {
      const guess = (value) => core.apply({ name, portals: { wiki: { ...wiki, clientSecret: { value } } } }, {}, actor);
      const right = await guess(SECRET);
      expect([name, right]).toEqual([name, await guess(`${SECRET}-2`)]);
      expect(right.isApplied).toBe(false);
    }
  }
});

test('a caller can delete the group that gives them their rights, in the run that needs those', async () => {
  core = await openSetUpCore();
  const [max, on] = [await core.holder('max', 'ManageUsers'), { app: 'shop' }];
  const file = (group, member) => ({
    name: 'shop',
    groups: { [group]: { members: [member] } },
    grants: [{ to: { group }, role: 'Master', on }],
  });
  await core.applied(file('old', 'max'));
  await core.applied(file('new', 'ann'), { adopt: true }, max);
  expect(await core.deps.groups.findByName('old')).toBeNull();
  expect([await can(core.shell, 'AssignRole', on, 'ann'), await can(core.shell, 'AssignRole', on, 'max')]).toEqual([
    true,
    false,
  ]);
});

test('a plan refuses to swap the role that the run needs for one that excludes it', async () => {
  core = await openSetUpCore();
  const roles = { lead: { permissions: ['assign'], grantedWith: 'assign' }, clerk: { grantedWith: 'assign' } };
  const policy = { permissions: ['assign'], roles, exclusive: [['lead', 'clerk']] };
  const job = await core.job('team');
  const file = (role) => ({ name: 'team', grants: [{ to: { service: 'team' }, portal: 'billing', role }] });
  await core.applied({ name: 'platform', portals: { billing: { policy } } });
  await core.applied(file('lead'));
  expect(reasonsOf((await core.apply(file('clerk'), { adopt: true }, job)).mistakes)).toEqual(['exclusiveRoles']);
});

test('someone with no rights cannot make a set-up forget a deleted leaver', async () => {
  core = await openSetUpCore();
  const file = { name: 'hires', accounts: PLATFORM.accounts };
  await core.applied(file);
  await core.shell.deleteUser({ userId: 'newhire' });
  const { mistakes } = await core.apply({ name: 'hires' }, { adopt: true }, await core.newUser('max'));
  expect(reasonsOf(mistakes)).toEqual(['setUpNameTaken']);
  expect((await core.plan(file)).changes).toEqual([]);
});

test("nor does it tell a client's owner, whose file says that it is no client", async () => {
  core = await openSetUpCore();
  const owner = await core.job('team');
  const wiki = { ...PLATFORM.portals.wiki, owners: [{ service: 'team' }] };
  await core.applied({ name: 'platform', portals: { wiki } });
  const guess = (value) =>
    core.plan({ name: 'x', portals: { wiki: { redirectUris: [], clientSecret: { value } } } }, { adopt: true }, owner);
  expect(await guess(SECRET)).toEqual(await guess(`${SECRET}-2`));
});
