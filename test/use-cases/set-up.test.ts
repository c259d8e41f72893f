import { jest } from '@jest/globals';
import { userDeleted } from '../../domain/facts/known-facts.ts';
import { MAX_OWNERS } from '../../domain/portals/portal.ts';
import { EmailTrust } from '../../domain/sources/email-trust.ts';
import { EXTERNAL_SOURCE } from '../../domain/users/user-service.ts';
import { ALL, can, DAY, numbered } from '../support/access.ts';
import { BILLING_POLICY, linesOf, openSetUpCore, PLATFORM, reasonsOf, SECRET, without } from '../support/set-ups.ts';

let core: any;
beforeEach(async () => {
  core = await openSetUpCore();
});

const EU = { _portal: 'billing', region: 'eu' };
const EMPTY = { name: 'platform' };
const may = (userId, permission, on) => can(core.shell, permission, on, userId);
const portal = (name) => core.deps.portals.findByName(name);
const withPortal = (name, changes, setUp = PLATFORM) => ({
  ...setUp,
  portals: { ...setUp.portals, [name]: { ...setUp.portals[name], ...changes } },
});
const refunder = async () => (await core.allGrants()).find(({ role }) => role.includes('refunder'));
const signInAs = async (userId, more = {}) =>
  core.deps.provisioning.provisionAtSignIn(
    { source: 'hr', subjectId: '7', userId, ...more },
    await core.visitor().newCall(),
  );

describe('applying', () => {
  test('does what the plan said, which wrote nothing and showed no secret', async () => {
    const { writes, mend } = core.watchWrites();
    const plan = await core.plan(PLATFORM);
    expect(writes).toEqual([]);
    mend();
    expect(linesOf(plan)).toEqual(
      expect.arrayContaining([
        'create account newhire',
        'create member ann in ops',
        'create secret wiki',
        'create grant refunder on portal "billing", region "eu" to user ann',
      ]),
    );
    expect(JSON.stringify(plan)).toContain('env WIKI_SECRET');
    expect((await core.applied(PLATFORM)).changes).toEqual(plan.changes);
    expect(await may('ann', 'refund', EU)).toBe(true);
    expect(await may('bob', '_enter', { _portal: 'wiki', _area: 'admin' })).toBe(true);
    expect(await may('bob', 'AssignRole', { app: 'shop' })).toBe(true);
    expect(await may('service:deploy', 'ReleaseNamespace', { app: 'shop' })).toBe(true);
    expect(await core.shell.checkClientSecret({ portal: await portal('wiki'), secret: SECRET })).toBe(true);
    const told = JSON.stringify([plan, await core.auditWhere(), await core.shell.exportSetUp()]);
    for (const secret of [SECRET, core.deps.secrets.digest(SECRET)]) expect(told).not.toContain(secret);
  });

  test('a second time writes nothing, even for another commit', async () => {
    await core.applied(PLATFORM, { commit: 'a' });
    const { writes, mend } = core.watchWrites();
    expect(await core.applied(PLATFORM, { commit: 'b' })).toMatchObject({ changes: [], drift: [], notes: [] });
    expect(writes).toEqual([]);
    mend();
  });

  test('names the file and the commit in each audit entry', async () => {
    const earlier = new Set((await core.auditWhere()).map(({ id }) => id));
    await core.applied(PLATFORM, { file: 'access/platform.yaml', commit: '4f9c2e1' });
    const entries = (await core.auditWhere()).filter(({ id }) => !earlier.has(id));
    expect(entries.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['data.applied', 'grant.created']));
    const setUp = { name: 'platform', file: 'access/platform.yaml', commit: '4f9c2e1' };
    for (const entry of entries) expect(entry).toMatchObject({ setUp, confirmed: true });
  });

  test('puts a setting that has left the file back to its default', async () => {
    const areas = { main: { secondFactor: true } };
    await core.applied(withPortal('billing', { title: 'Bills', idTokenMinutes: 9, groupFilter: [], areas }));
    await core.applied({ ...PLATFORM, services: { deploy: {} }, groups: { ops: { members: ['ann'] } } });
    const { portals, services, groups } = await core.shell.exportSetUp();
    expect(portals.billing).toEqual(PLATFORM.portals.billing);
    expect([services, groups]).toEqual([{ deploy: {} }, { ops: { members: ['ann'] } }]);
  });

  test('lets two portals swap their addresses', async () => {
    const at = (a, b) => ({ name: 'x', portals: { a: { url: `https://${a}.test` }, b: { url: `https://${b}.test` } } });
    await core.applied(at('one', 'two'));
    await core.applied(at('two', 'one'));
    expect((await core.shell.exportSetUp()).portals).toEqual(at('two', 'one').portals);
  });

  test('keeps the grants of a renamed role, and removes a policy that leaves the file', async () => {
    await core.applied(PLATFORM);
    const { id } = await refunder();
    const roles = { payer: { permissions: ['refund'], renamedFrom: 'refunder' } };
    const grants = [{ ...PLATFORM.grants[1], role: 'payer' }];
    await core.applied({ ...withPortal('billing', { policy: { ...BILLING_POLICY, roles, exclusive: [] } }), grants });
    expect((await refunder()).id).toBe(id);
    await core.applied({ ...withPortal('billing', { policy: undefined }), grants: [] });
    expect(await core.shell.findPortalPolicy({ portal: 'billing' })).toBeNull();
    expect(await refunder()).toBeUndefined();
  });

  test('changes the terms of a grant, and passes over one that has expired', async () => {
    const until = (days, more = {}) => ({
      name: 'x',
      grants: [
        { to: { user: 'ann' }, role: 'Viewer', expiresAt: new Date(core.clock.now() + days * DAY).toJSON(), ...more },
      ],
    });
    await core.applied(until(2, { reason: 'On call' }));
    const file = until(1);
    await core.applied(file);
    expect(await core.allGrants()).toMatchObject([{ expiresAt: core.clock.now() + DAY, reason: null }]);
    core.clock.advance(DAY);
    expect(await core.applied(file)).toMatchObject({ changes: [], notes: [{ reason: 'setUpGrantExpired' }] });
    await core.applied(until(1));
    expect(await core.allGrants()).toHaveLength(1);
  });

  test('rotates a secret with an overlap, and keeps one that leaves the file', async () => {
    const [next, works] = [
      `${SECRET}-2`,
      async (secret) => core.shell.checkClientSecret({ portal: await portal('wiki'), secret }),
    ];
    await core.applied(PLATFORM);
    await core.applied(withPortal('wiki', { clientSecret: { value: next } }));
    expect([await works(SECRET), await works(next)]).toEqual([true, true]);
    core.clock.advance(DAY);
    expect((await core.applied(withPortal('wiki', { clientSecret: undefined }))).changes).toEqual([]);
    expect([await works(SECRET), await works(next)]).toEqual([false, true]);
  });
});

describe('a file with mistakes', () => {
  test('is told of each, with its path and what was probably meant, and nothing is written', async () => {
    const { writes, mend } = core.watchWrites();
    const { mistakes, isApplied } = await core.apply({
      ...withPortal('docs', {
        url: 'docs',
        redirectUris: ['nowhere'],
        clientSecret: { value: 'short' },
        policy: { permissions: ['view'], roles: { reader: { permissions: ['veiw'] } } },
      }),
      accounts: { newhire: { source: 'hq' } },
      groups: { ops: { members: ['anne'] }, OPS: {} },
      grants: [
        { to: { group: 'opps' }, portal: 'wkii' },
        { to: { service: 'deplyo' }, portal: 'wiki', area: 'admn' },
        { to: { user: 'ann' }, portal: 'billing', role: 'refundr' },
        { to: { user: 'ann' }, portal: 'billing', role: 'clerk', on: { region: 'eux' } },
        { to: { user: 'ann' }, role: 'Mastr' },
      ],
    });
    expect(
      Object.fromEntries(mistakes.map(({ path, reason, suggestion }) => [path.join('.'), suggestion ?? reason])),
    ).toEqual({
      'accounts.newhire.source': 'hr',
      'groups.OPS': 'setUpListedTwice',
      'groups.ops.members.0': 'ann',
      'portals.docs.url': 'invalidPortalAddress',
      'portals.docs.redirectUris': 'invalidAppAddress',
      'portals.docs.clientSecret': 'clientSecretLength',
      'portals.docs.policy.roles.reader.permissions.0': 'view',
      'grants.0.to.group': 'ops',
      'grants.0.portal': 'wiki',
      'grants.1.to.service': 'deploy',
      'grants.1.area': 'admin',
      'grants.2.role': 'refunder',
      'grants.3.on.region': 'eu',
      'grants.4.role': 'Master',
    });
    expect([isApplied, writes]).toEqual([false, []]);
    mend();
  });

  const approver = (to) => ({ to, portal: 'billing', role: 'approver' });
  test.each([
    ['an address twice', withPortal('docs', { url: 'https://WIKI.example.com/' }), 'addressTaken'],
    ['exclusive roles', { ...PLATFORM, grants: [...PLATFORM.grants, approver({ user: 'ann' })] }, 'exclusiveRoles'],
    [
      'those through a group',
      { ...PLATFORM, grants: [...PLATFORM.grants, approver({ group: 'ops' })] },
      'exclusiveRoles',
    ],
    [
      'those for everyone',
      { ...PLATFORM, grants: [...PLATFORM.grants, approver({ group: 'everyone' })] },
      'exclusiveRoles',
    ],
    [
      'a grant twice, on other terms',
      { ...PLATFORM, grants: [...PLATFORM.grants, { ...PLATFORM.grants[0], reason: 'x' }] },
      'setUpListedTwice',
    ],
    ['a grant to a group that goes', without(PLATFORM, 'groups', 'ops'), 'noSuchGroup'],
    [
      'a local account as an outside one',
      { ...PLATFORM, accounts: { ann: { source: 'hr' } } },
      'setUpAccountOfOtherSource',
    ],
  ])('includes one with %s', async (_, setUp, reason) => {
    await core.applied(PLATFORM);
    expect(reasonsOf((await core.plan(setUp)).mistakes)).toContain(reason);
  });

  test('includes one that adds a member who would hold exclusive roles', async () => {
    const file = (members) => ({
      ...PLATFORM,
      groups: { ops: { members } },
      grants: [PLATFORM.grants[1], approver({ group: 'ops' })],
    });
    await core.applied(file(['bob']));
    expect((await core.plan(file(['bob', 'ann']))).mistakes).toMatchObject([{ path: ['groups', 'ops', 'members', 1] }]);
  });
});

describe('what is managed', () => {
  test('goes when it leaves the file, after a stop if that is most of it', async () => {
    const before = await core.shell.exportSetUp();
    await core.applied(PLATFORM);
    expect(await core.apply(EMPTY)).toMatchObject({ removesMost: true, isApplied: false });
    expect(await portal('wiki')).not.toBeNull();
    await core.applied(EMPTY, { force: true });
    expect(await core.shell.exportSetUp()).toEqual(before);
    expect([await core.deps.managedMarks.listOf('platform'), await core.deps.appliedSetUps.find('platform')]).toEqual([
      [],
      null,
    ]);
  });

  test.each([
    [10, 0, false],
    [11, 0, true],
    [22, 11, false],
    [21, 10, true],
  ])('of %i things, keeping %i: the run stops is %s', async (all, kept, removesMost) => {
    const file = (count) => ({ name: 'x', groups: Object.fromEntries(numbered('g', count).map((name) => [name, {}])) });
    await core.applied(file(all));
    expect(await core.plan(file(kept))).toMatchObject({ removesMost });
  });

  test('is not what a hand or another file made, until it is adopted', async () => {
    await core.shell.createGroup({ name: 'ops' });
    await core.applied({ name: 'other', services: { deploy: { description: 'Theirs' } } });
    expect(reasonsOf((await core.apply(PLATFORM)).mistakes)).toEqual(['setUpMadeByHand', 'setUpMadeByOther']);
    await core.applied({ ...EMPTY, groups: { ops: {} } });
    await core.applied(EMPTY);
    expect(await core.deps.groups.findByName('ops')).not.toBeNull();

    expect(linesOf(await core.applied(PLATFORM, { adopt: true }))).toEqual(
      expect.arrayContaining(['adopt group ops', 'adopt service deploy']),
    );
    expect((await core.applied({ name: 'other' })).changes).toEqual([]);
    await core.applied(EMPTY, { force: true });
    expect(await core.deps.groups.findByName('ops')).toBeNull();
  });

  test('is not a namesake that a hand has made since', async () => {
    const file = {
      name: 'x',
      groups: { ops: {} },
      portals: { wiki: {} },
      grants: [{ to: { user: 'ann' }, role: 'Viewer' }],
    };
    await core.applied(file);
    await core.shell.deleteGroup({ group: 'ops' });
    await core.shell.deletePortal({ name: 'wiki' });
    await core.shell.revokeGrant((await core.allGrants())[0]);
    await core.shell.createGroup({ name: 'ops' });
    await core.shell.savePortal({ name: 'wiki' });
    await core.grant('ann', 'Viewer');
    expect((await core.applied({ name: 'x' })).changes).toEqual([]);
  });

  const bare = { ...PLATFORM, grants: [] };
  const { clerk: _, ...roles } = BILLING_POLICY.roles;
  test.each([
    ['a member', () => core.shell.addGroupMembers({ group: 'ops', userIds: ['eve'] }), without(bare, 'groups', 'ops')],
    ["a group's grant", () => core.grant({ group: 'ops' }, 'Viewer'), without(bare, 'groups', 'ops')],
    ["a service's grant", () => core.grant({ service: 'deploy' }, 'Viewer'), { ...bare, services: {} }],
    ["an account's grant", () => core.grant('newhire', 'Viewer'), { ...bare, accounts: {} }],
    ["an app's grant", () => core.grant('eve', 'Viewer', { app: 'shop' }), { ...bare, resources: [] }],
    ['entry', () => core.shell.grantEntry({ portal: 'wiki', to: { user: 'eve' } }), without(bare, 'portals', 'wiki')],
    [
      'entry to an area',
      () => core.shell.grantEntry({ portal: 'wiki', area: 'admin', to: { user: 'eve' } }),
      withPortal('wiki', { areas: {} }, bare),
    ],
    [
      "a role's grant",
      () => core.grant('eve', 'clerk', EU),
      withPortal('billing', { policy: { ...BILLING_POLICY, roles } }, bare),
    ],
    [
      "another file's policy",
      () => core.applied({ name: 'team', portals: { wiki: { policy: BILLING_POLICY } } }),
      without(bare, 'portals', 'wiki'),
    ],
  ])('does not take along %s unless it is told to', async (_, addByHand, file) => {
    await core.applied(bare);
    await addByHand();
    expect((await core.apply(file)).mistakes).toMatchObject([{ reason: 'setUpTakesAlong', values: { count: 1 } }]);
    await core.applied(file, { adopt: true });
    expect((await core.plan(file)).changes).toEqual([]);
  });
});

describe('drift', () => {
  beforeEach(() => core.applied(PLATFORM));
  const driftOf = (plan) => plan.drift.map(({ kind, reason }) => `${kind} ${reason}`);

  test('is shown, and applying undoes what was changed and keeps what was added', async () => {
    await core.shell.revokeGrant(await refunder());
    await core.shell.savePortal({ name: 'wiki', title: 'By hand' });
    await core.shell.addGroupMembers({ group: 'ops', userIds: ['eve'] });
    await core.shell.grantEntry({ portal: 'wiki', to: { user: 'eve' } });
    const added = ['member driftAdded', 'grant driftAdded'];
    expect(driftOf(await core.applied(PLATFORM)).sort()).toEqual(
      [...added, 'grant driftRemoved', 'portal driftChanged'].sort(),
    );
    expect(driftOf(await core.plan(PLATFORM))).toEqual(added);
    expect([await may('ann', 'refund', EU), (await portal('wiki')).title]).toEqual([true, 'wiki']);
  });

  test('is not a change of the file', async () => {
    expect((await core.plan(withPortal('wiki', { title: 'New' }))).drift).toEqual([]);
  });

  test('a leaver stays out and gets nothing back, and their successor stays', async () => {
    // So that she can take over a group that may enter the wiki.
    await core.shell.savePortal({ name: 'wiki', owners: [{ user: 'eve' }] });
    await core.shell.offboardUser({ userId: 'ann', successor: 'eve' });
    await core.shell.revokeGrant(await refunder());
    await core.shell.removeGroupMembers({ group: 'ops', userIds: ['ann'] });
    const plan = await core.applied(PLATFORM);
    expect([plan.changes, driftOf(plan)]).toEqual([
      [],
      ['group driftLeaver', 'member driftLeaver', 'grant driftLeaver', 'grant driftAdded'],
    ]);
    expect(await core.deps.users.findByUserId('ann')).toMatchObject({ enabled: false });
    expect((await core.deps.groups.findByName('ops')).manager.name).toBe('eve');
  });

  test('a secret that was replaced by hand is not brought back', async () => {
    await core.shell.createClientSecret({ portal: 'wiki', overlapHours: 0 });
    expect(await core.applied(PLATFORM)).toMatchObject({ changes: [], drift: [{ reason: 'driftSecret' }] });
    expect(linesOf(await core.applied(withPortal('wiki', { clientSecret: { value: `${SECRET}-2` } })))).toEqual([
      'update secret wiki',
    ]);
  });

  test('what a review removed comes back only on request', async () => {
    for (const [_portal, holder] of [
      ['billing', 'ann'],
      ['wiki', 'bob'],
    ]) {
      const { id } = await core.admin.startReview({ name: 'Q1', on: { _portal }, dueAt: core.clock.now() + DAY });
      const { items } = await core.admin.listReviewItems({ review: id, ...ALL });
      const ids = items.filter((it) => it.holder.name === holder).map((it) => it.id);
      await core.admin.decideReviewItems({ ids, keep: false });
      await core.admin.closeReview({ id });
    }
    const plan = await core.applied(PLATFORM);
    expect([plan.changes, driftOf(plan)]).toEqual([[], ['member driftReviewed', 'grant driftReviewed']]);
    await core.applied(PLATFORM, { restoreReviewed: true });
    expect(await may('ann', 'refund', EU)).toBe(true);
  });
});

describe('a declared account', () => {
  test('is taken up by its first sign-in, and is then no longer for the file to change or delete', async () => {
    await core.applied(PLATFORM);
    const { uid } = await core.deps.users.findByUserId('newhire');
    expect(await signInAs('newhire', { name: 'Nia' })).toMatchObject({ uid, name: 'Nia' });
    expect(await may('newhire', '_enter', { _portal: 'wiki', _area: 'main' })).toBe(true);
    expect(await core.applied(PLATFORM)).toMatchObject({ changes: [], drift: [] });
    expect(linesOf(await core.applied(EMPTY, { force: true }))).toContain('release account newhire');
    expect(await core.deps.users.findByUid(uid)).not.toBeNull();
  });

  test('is not made again once it has been deleted, nor deleted while it is shut out', async () => {
    await core.applied({ ...PLATFORM, accounts: { ...PLATFORM.accounts, gone: { source: 'hr' } } });
    await core.shell.deleteUser({ userId: 'newhire' });
    await core.shell.offboardUser({ userId: 'gone' });
    const plan = await core.applied(PLATFORM);
    expect([linesOf(plan), reasonsOf(plan.drift)]).toEqual([['release account gone'], ['driftDeletedAccount']]);
  });

  test('has an address that no client takes for verified', async () => {
    const trust = new EmailTrust(core.deps.signInMethods, ['hr']);
    for (const email of ['ceo@example.com', 'cfo@example.com']) {
      await core.applied({ name: 'x', accounts: { newhire: { source: 'hr', email } } });
      expect(trust.isVerified(await core.deps.users.findByUserId('newhire'))).toBe(false);
    }
    expect(trust.isVerified(await signInAs('newhire', { email: 'cfo@example.com' }))).toBe(true);
  });

  test('never has a name in GATEHOUSE_SUPER_ADMINS', async () => {
    core = await openSetUpCore({ superAdmins: 'root' });
    const { mistakes } = await core.apply({ name: 'x', accounts: { ROOT: { source: 'hr' } } });
    expect(reasonsOf(mistakes)).toEqual(['setUpSuperAdminAccount']);
  });
});

test('someone whom only the directory knows gets an account, but not again once that has been deleted', async () => {
  const findByUserIds = async (ids) => (ids.includes('dora') ? [{ userId: 'Dora', source: 'hr' }] : []);
  const directory = { findByUserIds, findByUserId: async (id) => (await findByUserIds([id]))[0] ?? null };
  core = await openSetUpCore({ profiles: ['auth', { name: 'hr', directory }] });
  const file = { name: 'x', groups: { ops: { members: ['dora'] } } };
  await core.applied(file);
  expect(await core.deps.users.findByUserId('dora')).toMatchObject({ source: 'hr', groups: [{ name: 'ops' }] });
  await core.shell.deleteUser({ userId: 'dora' });
  expect(await core.applied(file)).toMatchObject({ changes: [], drift: [{ reason: 'driftDeletedAccount' }] });
});

test.each(['platform', 'main'])('applying an export named %s writes nothing', async (name) => {
  await core.applied(PLATFORM);
  await core.shell.savePortal({
    name: 'Docs',
    url: 'https://example.com/docs',
    groupFilter: ['a*'],
    limitGroupList: false,
  });
  await core.grant({ group: 'hr:Staff' }, 'Viewer', { env: 'production' }, core.clock.now() + DAY);
  const setUp = JSON.parse(JSON.stringify(await core.shell.exportSetUp({ name })));
  const { writes, mend } = core.watchWrites();
  expect((await core.applied(setUp)).changes).toEqual([]);
  expect(writes).toEqual([]);
  mend();

  core = await openSetUpCore();
  await core.applied(setUp);
  expect(await core.shell.exportSetUp({ name })).toEqual(setUp);
});

test('a plan notes what would lose its last owner, unless it gets another or goes too', async () => {
  const byGroup = (members) => ({
    ...withPortal('billing', { owners: [{ group: 'ops' }] }),
    groups: { ops: { members } },
  });
  const noted = async (setUp) =>
    (await core.plan(setUp)).notes.filter(({ reason }) => reason === 'setUpLeavesNoOwner').map(({ name }) => name);
  await core.applied(byGroup(['ann']));
  expect([
    await noted(byGroup([])),
    await noted(withPortal('billing', { owners: [] })),
    await noted({ ...byGroup(['ann']), resources: [{ scope: { app: 'shop' } }] }),
    await noted(byGroup(['bob'])),
    await noted(PLATFORM),
    await noted(EMPTY),
  ]).toEqual([['billing'], ['billing'], ['shop'], [], [], []]);
});

test('a plan says that a secret which has left the file goes on working', async () => {
  const clientSecret = { value: SECRET };
  await core.shell.savePortal({ name: 'api' });
  await core.applied({ ...PLATFORM, portals: { ...PLATFORM.portals, api: { clientSecret } } });
  const notesOf = async (setUp) => reasonsOf((await core.plan(setUp)).notes.filter(({ kind }) => kind === 'secret'));
  const file = withPortal('wiki', { clientSecret: undefined });
  for (const setUp of [file, withPortal('api', {}, file)])
    expect(await notesOf(setUp)).toEqual(['setUpSecretOfClientStays', 'setUpSecretStays']);
  await core.shell.deleteClientSecrets({ portal: 'api' });
  expect(await notesOf(file)).toEqual(['setUpSecretOfClientStays']);
});

test('a deleted leaver who had signed in before the file declared them is not made again', async () => {
  await signInAs('newhire');
  await core.applied(PLATFORM);
  await core.shell.deleteUser({ userId: 'newhire' });
  for (const title of ['One', 'Two']) {
    expect(reasonsOf((await core.applied(withPortal('wiki', { title }))).drift)).toEqual(['driftDeletedAccount']);
    expect(await core.deps.users.findByUserId('newhire')).toBeNull();
  }
  await signInAs('newhire');
  expect(linesOf(await core.applied(PLATFORM))).toContainEqual(expect.stringMatching(/^create grant .* user newhire$/));
});

test('a file that never named a deleted leaver does not make them again, but may take back and declare a new hire', async () => {
  await signInAs('leaver');
  await core.shell.deleteUser({ userId: 'leaver' });
  const file = { name: 'x', accounts: { Leaver: { source: 'hr' }, nia: { source: 'hr' } } };
  for (const adopt of [false, true]) {
    const plan = await core.applied(file, { adopt });
    expect([linesOf(plan), reasonsOf(plan.drift)]).toEqual([['create account nia'], ['driftDeletedAccount']]);
    await core.applied({ name: 'x' });
  }
});

describe('before the facts have been copied out of the audit log', () => {
  const file = { name: 'x', accounts: { nia: { source: 'hr' } } };

  test('a file does not make a leaver again whom an earlier release deleted', async () => {
    await signInAs('nia');
    await core.shell.deleteUser({ userId: 'nia' });
    await core.deps.facts.removeAbout(userDeleted('nia', 0).about);
    jest.spyOn(core.deps.factMigration, 'isFinished').mockResolvedValue(false);
    const plan = await core.applied(file);
    expect([linesOf(plan), reasonsOf(plan.drift)]).toEqual([[], ['driftDeletedAccount']]);
  });

  test('an account that a file took back does not become a leaver by the copying', async () => {
    await core.applied(file);
    await core.applied({ name: 'x' });
    await core.deps.factMigration.finished();
    await core.deps.factMigration.repeatIfDone();
    expect(linesOf(await core.applied(file))).toEqual(['create account nia']);
  });
});

test('a grant that someone has borrowed does not stop the file that gives it for good', async () => {
  const [max, on] = [await core.newUser('max'), { app: 'shop' }];
  await core.grant('ann', 'Master', on);
  const { id } = await max.requestAccess({ role: 'Viewer', on, minutes: 60, reason: 'Outage' });
  await core.admin.decideRequest({ id, approve: true });
  const file = { name: 'x', grants: [{ to: { user: 'max' }, role: 'Viewer', on }] };
  await core.applied(file);
  core.clock.advance(DAY);
  expect(await may('max', 'ViewConfig', on)).toBe(true);
  expect(await core.applied(file)).toMatchObject({ changes: [], drift: [] });
});

test("a portal's limit on owners counts those who were named by hand", async () => {
  await core.shell.savePortal({ name: 'wiki', owners: [{ user: 'ann' }] });
  const file = (count) => ({
    name: 'x',
    portals: { wiki: { owners: numbered('hr:g', count).map((group) => ({ group })) } },
  });
  expect(reasonsOf((await core.plan(file(MAX_OWNERS))).mistakes)).toEqual(['tooManyOwners']);
  await core.applied(file(MAX_OWNERS - 1));
});

test('a declared account is not left open to every source', async () => {
  await core.deps.accountWriter.create({ userId: 'newhire', source: EXTERNAL_SOURCE }, await core.visitor().newCall());
  const file = { name: 'x', accounts: { newhire: { source: 'hr' } } };
  expect(reasonsOf((await core.apply(file)).mistakes)).toEqual(['setUpMadeByHand']);
  await core.applied(file, { adopt: true });
  await expect(signInAs('newhire', { source: 'guests' })).rejects.toMatchObject({ reason: 'nameTaken' });
  expect(await signInAs('newhire')).toMatchObject({ source: 'hr' });
});
