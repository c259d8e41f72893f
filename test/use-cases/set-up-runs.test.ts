import { jest } from '@jest/globals';
import { TURN_MS } from '../../application/set-up/turns.ts';
import { unavailable } from '../../domain/errors.ts';
import { outcomeOf } from '../support/core.ts';
import { BILLING_POLICY, openSetUpCore, PLATFORM, SECRET } from '../support/set-ups.ts';

const FIRST = { ...PLATFORM, resources: [] };
/** Bob leaves ops, which gains; clerk loses as eve gets it; and refunder gains as ann loses it. */
const SECOND = {
  name: 'platform',
  groups: { ops: { members: ['ann', 'eve'] } },
  portals: {
    docs: { url: 'https://wiki.example.com', redirectUris: ['https://docs.test/'], clientSecret: { value: SECRET } },
    billing: {
      policy: { ...BILLING_POLICY, roles: { clerk: {}, refunder: { permissions: ['approve'] } }, exclusive: [] },
    },
  },
  grants: [
    { to: { group: 'ops' }, portal: 'docs' },
    { to: { user: 'eve' }, portal: 'billing', role: 'clerk' },
    { to: { user: 'bob' }, portal: 'billing', role: 'refunder' },
  ],
};

async function accessIn({ shell }): Promise<string[]> {
  const lines: string[] = [];
  for (const userId of ['ann', 'bob', 'cat', 'eve']) {
    const { items } = await shell.listEntitlements({ userId, offset: 0, limit: 500 });
    for (const { permission, scope } of items) lines.push(JSON.stringify([userId, permission, scope]));
  }
  return lines;
}

test('a run that is cut off at any write gives no access that neither file gives, and the next run finishes it', async () => {
  const whole = await openSetUpCore();
  const empty = await whole.shell.exportSetUp();
  await whole.applied(FIRST);
  const before = await accessIn(whole);
  const watch = whole.watchWrites();
  await whole.applied(SECOND, { force: true });
  watch.mend();
  const [allowed, end] = [new Set([...before, ...(await accessIn(whole))]), await whole.shell.exportSetUp()];
  expect(allowed.size).toBeGreaterThan(before.length);

  const core = await openSetUpCore();
  for (const [cut, write] of watch.writes.entries()) {
    // To confirm an entry changes nothing else, so a cut there is the cut at the next write.
    if (write === 'audit.confirm') continue;
    await core.applied(FIRST, { force: true });
    const { mend } = core.watchWrites(cut);
    await outcomeOf(core.apply(SECOND, { force: true }));
    mend();
    const at = `cut at ${cut}, ${write}`;
    expect([at, (await accessIn(core)).filter((line) => !allowed.has(line))]).toEqual([at, []]);
    const { client } = (await core.deps.portals.findByName('docs')) ?? {};
    expect([at, client?.redirectUris.length > 0 && client.secrets.length === 0]).toEqual([at, false]);

    core.clock.advance(TURN_MS);
    const { notes } = await core.applied(SECOND, { force: true });
    const leftAlone = notes.filter(({ reason }) => reason !== 'setUpLeavesNoOwner');
    expect([at, leftAlone, await core.shell.exportSetUp()]).toEqual([at, [], end]);
    await core.applied({ name: 'platform' }, { force: true });
    expect([at, await core.shell.exportSetUp()]).toEqual([at, empty]);
  }
});

describe('runs at once', () => {
  let core: any;
  beforeEach(async () => {
    core = await openSetUpCore();
    // However long the run before it takes.
    jest.spyOn(core.deps.scheduler, 'wait').mockImplementation(async () => {
      while ((await core.deps.setUpTurns.find()).heldUntil > 0) await new Promise((resume) => setImmediate(resume));
    });
  });
  afterEach(() => jest.restoreAllMocks());

  test('take turns, and each plans from what the last has left', async () => {
    await Promise.all(
      ['a', 'b', 'c'].map((commit, i) => core.applied(i % 2 ? SECOND : FIRST, { commit, force: true })),
    );
    const commits = (await core.auditWhere()).flatMap(({ setUp }) => setUp?.commit ?? []);
    const stretches = commits.filter((commit, i) => commit !== commits[i - 1]);
    expect(stretches).toEqual([...new Set(commits)]);
    expect((await core.plan(commits[0] === 'b' ? SECOND : FIRST)).changes).toEqual([]);
  });

  test('of one file make it once', async () => {
    const plans = await Promise.all([core.applied(FIRST), core.applied(FIRST)]);
    expect(plans.map(({ changes }) => changes.length > 0).sort()).toEqual([false, true]);
  });

  test('a run is not kept out by short ones that come whenever it plans', async () => {
    const { setUpTurns, managedMarks, secrets } = core.deps;
    const listOf = managedMarks.listOf;
    jest.spyOn(managedMarks, 'listOf').mockImplementation(async (name) => {
      const last = await setUpTurns.find();
      if (!last?.heldUntil) await setUpTurns.pass(last?.runId ?? null, { runId: secrets.newId(), heldUntil: 0 });
      return listOf(name);
    });
    await core.applied(FIRST);
    expect(await core.deps.portals.findByName('wiki')).not.toBeNull();
  });

  test('someone who may change nothing never gets the turn', async () => {
    await core.applied(FIRST);
    const [max, turn] = [await core.newUser('max'), await core.deps.setUpTurns.find()];
    const files = [
      FIRST,
      { name: 'platform' },
      { name: 'x' },
      { name: 'x', groups: { ops: {} } },
      { ...FIRST, name: 'x' },
    ];
    for (const file of [...files, { name: 'x', grants: FIRST.grants }, { name: 'x', services: FIRST.services }])
      for (const adopt of [false, true]) await core.apply(file, { adopt, force: true }, max);
    expect(await core.deps.setUpTurns.find()).toEqual(turn);
  });

  test('a run gives up on one that goes on and on', async () => {
    core.deps.scheduler.wait.mockResolvedValue();
    await core.deps.setUpTurns.pass(null, { runId: 'other', heldUntil: core.clock.now() + TURN_MS });
    await expect(core.apply(FIRST)).rejects.toMatchObject({ reason: 'setUpBeingApplied' });
  });

  test('a run that has stalled writes no more once another has begun', async () => {
    const { groups, setUpTurns } = core.deps;
    const insert = groups.insert;
    jest.spyOn(groups, 'insert').mockImplementationOnce(async (records) => {
      core.clock.advance(TURN_MS);
      await setUpTurns.pass((await setUpTurns.find()).runId, { runId: 'other', heldUntil: core.clock.now() + TURN_MS });
      return insert(records);
    });
    await expect(core.apply(FIRST)).rejects.toMatchObject({ values: { cause: { reason: 'setUpTurnLost' } } });
    expect([await core.deps.portals.findByName('wiki'), (await setUpTurns.find()).heldUntil > 0]).toEqual([null, true]);
  });

  test('a grant is undone if a hand gives an exclusive role meanwhile', async () => {
    await core.applied({ ...FIRST, grants: [] });
    const insert = core.deps.managedMarks.insert;
    jest.spyOn(core.deps.managedMarks, 'insert').mockImplementationOnce(async (marks) => {
      await core.grant('ann', 'approver', { _portal: 'billing' });
      return insert(marks);
    });
    await expect(core.apply(FIRST)).rejects.toMatchObject({ values: { cause: { reason: 'setUpOvertaken' } } });
    expect((await core.allGrants()).filter(({ role }) => role.includes('refunder'))).toEqual([]);
  });
});

describe('a portal with a shorter prefix never guards the address of another', () => {
  const at = (path, areas = {}) => ({ url: `https://one.test${path}`, areas });
  const OPEN = { main: { public: true } };
  test.each([
    ['that passes on', { site: at('', OPEN), old: at('/hr') }, { site: at('', OPEN), new: at('/hr') }],
    [
      'that is swapped',
      { site: at('', OPEN), a: at('/hr'), b: at('/b') },
      { site: at('', OPEN), a: at('/b'), b: at('/hr') },
    ],
    [
      'that becomes its own area',
      { site: at('', OPEN), old: at('/hr') },
      { site: at('', { ...OPEN, hr: { paths: ['/hr'] } }) },
    ],
    ['that comes as it opens', { site: at('') }, { site: at('', OPEN), new: at('/hr') }],
  ])('%s, wherever the run is cut off', async (_, before, after) => {
    const core = await openSetUpCore();
    const apply = (portals) => core.apply({ name: 'x', portals });
    const guards = () => core.deps.portalFinder.placeAt({ host: 'one.test', path: '/hr/pay' });
    for (let cut = 0, isWhole = false; !isWhole; cut++) {
      await apply(before);
      const { mend, writes } = core.watchWrites(cut);
      await outcomeOf(apply(after));
      mend();
      isWhole = writes.length <= cut;
      const isPublic = await guards().then(
        ({ guarded }) => guarded.length === 0,
        () => false,
      );
      expect({ cut, isPublic }).toEqual({ cut, isPublic: false });
      core.clock.advance(TURN_MS);
      await apply(after);
      expect([cut, (await guards()).guarded.length]).toEqual([cut, 1]);
      expect((await core.deps.portals.findByName('site')).closedPaths).toBeUndefined();
    }
  });
});

test("a run does not begin if a portal's hourly limit on policies would stop it", async () => {
  const core = await openSetUpCore();
  await core.applied(FIRST);
  const { uid } = await core.deps.portals.findByName('billing');
  for (let i = 1; i < 300; i++) await core.deps.hourlyCounts.add(`policies of ${uid}`, core.clock.now());
  for (const setUp of [SECOND, { name: 'platform', portals: { billing: {} } }]) {
    expect(await core.apply(setUp, { force: true })).toMatchObject({
      isApplied: false,
      refusals: [{ values: { obstacle: { reason: 'tooManyPolicySaves' } } }],
    });
  }
  core.clock.advance(3_600_000);
  await core.applied(SECOND, { force: true });
});

describe('a hand that comes between the plan and the run', () => {
  let core: any;
  beforeEach(async () => {
    core = await openSetUpCore();
  });
  afterEach(() => jest.restoreAllMocks());
  function onceRunBegins(act) {
    const { put } = core.deps.appliedSetUps;
    jest.spyOn(core.deps.appliedSetUps, 'put').mockImplementationOnce(async (it) => act().then(() => put(it)));
  }
  const revoke = async (isIt) => core.shell.revokeGrant((await core.allGrants()).find(isIt));

  const first = { name: 'x', services: { deploy: {} }, accounts: { nia: { source: 'hr' } } };
  test.each([
    ['a resource', { resources: [{ scope: { app: 'shop' } }] }],
    ['a description', { services: { deploy: { description: 'New' } } }],
    ['an account', { accounts: { ...first.accounts, noa: { source: 'hr' } } }],
    ["an account's name", { accounts: { nia: { source: 'hr', name: 'Nia' } } }],
  ])('and takes Configure away stops %s', async (_, more) => {
    const ci = await core.job('ci', 'Configure');
    await core.applied(first);
    const { grants, ...before } = await core.shell.exportSetUp();
    onceRunBegins(() => revoke(({ role }) => role === 'Configure'));
    await expect(core.apply({ ...first, ...more }, {}, ci)).rejects.toBeDefined();
    expect(await core.shell.exportSetUp()).toEqual(before);
  });

  test.each([
    ['revokes the token', 'token', ({ id }) => core.shell.revokeToken({ id })],
    ['ends the session', 'session', (_, max) => max.signOut({ sessionSecrets: [max.sessionSecret] })],
    ['disables the caller', 'token', () => core.shell.setUserEnabled({ userId: 'max', enabled: false })],
    ['ends the membership', 'session', () => core.shell.removeGroupMembers({ group: 'ops', userIds: ['max'] })],
  ])('and %s stops the run', async (_, via, act) => {
    const max = await core.newUser('max');
    const { secret } = await max.createToken({ name: 'ci' });
    const token = await core.deps.tokens.findByHash(core.deps.secrets.digest(secret));
    const grants = [{ to: { group: 'ops' }, role: 'Configure' }];
    await core.applied({ name: 'base', groups: { ops: { members: ['max'] } }, grants });
    onceRunBegins(() => act(token, max));
    await expect(core.apply(first, {}, via === 'token' ? core.byToken(secret) : max)).rejects.toMatchObject({
      values: { cause: { reason: 'setUpCallerChanged' } },
    });
    expect(await core.deps.users.findByUserId('nia')).toBeNull();
  });

  test('is not the run itself, when that takes its caller out of a group', async () => {
    await core.applied({ name: 'x', groups: { a: { members: ['apollo'] }, b: { members: ['apollo'] } } });
    await core.applied({ ...first, groups: { a: {} } }, {}, core.admin);
  });

  test('and leaves only a borrowed role stops a lasting grant', async () => {
    const [max, on] = [await core.newUser('max'), { app: 'shop' }];
    await core.grant('ann', 'Master', on);
    const { id } = await max.requestAccess({ role: 'Master', on, minutes: 60, reason: 'Outage' });
    await core.admin.decideRequest({ id, approve: true });
    await core.grant({ group: 'everyone' }, 'Master', on);
    onceRunBegins(() => revoke(({ subject }) => subject.name === 'everyone'));
    const file = { name: 'x', grants: [{ to: { user: 'max' }, role: 'Viewer', on }] };
    await expect(core.apply(file, {}, max)).rejects.toMatchObject({ values: { cause: { reason: 'roleIsLent' } } });
  });

  test('and deletes a client does not get it back as a public one', async () => {
    const file = (title) => ({ name: 'x', portals: { wiki: { ...PLATFORM.portals.wiki, title } } });
    await core.applied(file('Old'));
    onceRunBegins(() => core.shell.deletePortal({ name: 'wiki' }));
    await expect(core.apply(file('New'))).rejects.toMatchObject({ values: { cause: { reason: 'setUpOvertaken' } } });
    expect(await core.deps.portals.findByName('wiki')).toBeNull();
  });
});

describe('an address that a run has left closed', () => {
  const site = { url: 'https://one.test', areas: { main: { public: true } } };
  const after = { name: 'x', portals: { site, new: { url: 'https://one.test/hr' } } };
  let core: any;
  const visit = async (host = 'one.test') => core.shell.tryAddress({ url: `https://${host}/hr/pay`, userId: 'ann' });
  beforeEach(async () => {
    core = await openSetUpCore();
    await core.applied({ name: 'x', portals: { site, old: after.portals.new } });
    const { portals } = core.deps;
    const update = portals.update.bind(portals);
    jest
      .spyOn(portals, 'update')
      .mockImplementation(async (it: any) =>
        it.name === 'site' && !it.closedPaths ? Promise.reject(unavailable('The store is down.')) : update(it),
      );
    await outcomeOf(core.apply(after));
    jest.restoreAllMocks();
    await core.shell.deletePortal({ name: 'new' });
  });

  test('names its set-up to visitors, in the audit log and in plans, and opens as a listed change', async () => {
    await core.shell.savePortal({ name: 'site', needsSecondFactor: true });
    await core.shell.savePortal({ name: 'site', needsSecondFactor: false });
    expect((await visit()).explanation).toMatchObject({ reason: 'setUpMovesAddress', values: { setUp: 'x' } });
    const entries = await core.auditWhere();
    expect(entries.filter((it) => it.after?.closedPaths && !it.before.closedPaths)).toMatchObject([
      { kind: 'portal.updated', target: 'site', after: { closedPaths: ['/hr'] }, setUp: { name: 'x' } },
    ]);
    expect((await core.applied({ name: 'y' })).notes).toMatchObject([{ values: { setUp: 'x', paths: ['/hr'] } }]);
    expect((await core.applied({ name: 'x', portals: { site } })).changes).toMatchObject([
      { action: 'update', name: 'site', fields: [{ field: 'closedPaths', before: ['/hr'] }] },
    ]);
    expect((await visit()).allowed).toBe(true);
  });

  test('does not follow its portal to another host', async () => {
    await core.shell.savePortal({ name: 'site', url: 'https://two.test' });
    expect((await visit('two.test')).allowed).toBe(true);
  });
});
