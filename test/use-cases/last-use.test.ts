// Which decisions count as a use, what is said of it, and what recording it costs the store.
import { jest } from '@jest/globals';
import { MAX_QUESTIONS, MAX_UNSAVED, SAVED_EARLY, UseRecorder } from '../../application/usage/use-recorder.ts';
import { unavailable } from '../../domain/errors.ts';
import { addressOf } from '../../domain/portals/address.ts';
import { endOfDay, isUnusedSince } from '../../domain/usage/last-use.ts';
import { ALL, can, DAY, failOnce, numbered, SHOP } from '../support/access.ts';
import { openBackOffices } from '../support/back-office.ts';
import { pretendSigningKey, signInAtClient, strictRound } from '../support/client-sign-ins.ts';
import { core, openCoreForTest } from './current-core.ts';

const VIEW = { permission: 'ViewConfig', on: SHOP };
const WIKI = { name: 'wiki', url: 'https://wiki.test', areas: [{ name: 'admin', paths: ['/admin'] }] };

let ann;
let began;

async function open(settings = {}) {
  await openCoreForTest(settings);
  began = core.clock.time;
  ann = await core.newUser('ann');
}

const uidOf = async (userId) => (await core.deps.users.findByUserId(userId)).uid;

async function lastUse({ id }, member?) {
  const grant = await core.deps.grants.findById(id);
  const access = member ? { group: grant.subject, memberUid: await uidOf(member) } : { grants: [grant] };
  return (await core.deps.lastUses.of([access]))[0];
}

const kindsOf = (...grants) => Promise.all(grants.map(async (grant) => (await lastUse(grant)).kind));
const authorityOf = async (userId) => (await core.deps.lastUses.of([{ superAdminUid: await uidOf(userId) }]))[0];
const letIn = (area) => core.shell.grantEntry({ portal: 'wiki', area, to: { user: 'ann' } });

async function groupWith(name, ...userIds) {
  await core.shell.createGroup({ name });
  await core.shell.addGroupMembers({ group: name, userIds });
  return { group: name };
}

describe('a use', () => {
  beforeEach(() => open());

  test.each<[string, () => Promise<unknown>]>([
    ["a proxy's question", () => ann.verifyRequest({ question: VIEW })],
    ['their own question', () => can(ann, 'ViewConfig', SHOP)],
    ["a program's question about them", () => can(core.admin, 'ViewConfig', SHOP, 'ann')],
    ['handing out a role', () => ann.grantRole({ to: { user: 'apollo' }, role: 'Viewer', on: SHOP })],
  ])('is %s', async (_, use) => {
    const [grant, elsewhere] = [
      await core.grant('ann', 'Master', SHOP),
      await core.grant('ann', 'Master', { app: 'b' }),
    ];
    core.clock.advance(DAY);
    await use();
    expect(await lastUse(grant)).toEqual({ kind: 'used', at: core.clock.time });
    expect(await lastUse(elsewhere)).toEqual({ kind: 'unused', since: began });
  });

  test('is no try, search, list, report, question about the past or refusal', async () => {
    await core.shell.savePortal(WIKI);
    const grants = [
      await core.grant('ann', 'Master', SHOP),
      await core.grant('ann', 'ManageUsers'),
      await letIn('main'),
    ];
    core.clock.advance(1000);
    await core.admin.checkAccess({ questions: [VIEW], userId: 'ann', dryRun: true });
    await core.admin.checkAccess({ questions: [VIEW], userId: 'ann', at: core.clock.time });
    await core.admin.whoCan({ ...VIEW, ...ALL });
    await core.admin.tryAddress({ url: WIKI.url, userId: 'ann' });
    await ann.listMyPortals({});
    await ann.listEntitlements(ALL);
    await ann.listResources({ keyword: '', ...ALL });
    await can(ann, 'ReleaseNamespace', SHOP);
    await core.signIn('ann');
    expect(await kindsOf(...grants)).toEqual(['unused', 'unused', 'unused']);
  });

  test('is a duty that lets someone through', async () => {
    const grants = [await core.grant('ann', 'Auditor'), await core.grant('ann', 'ManageUsers')];
    await ann.searchAudit(ALL);
    expect(await kindsOf(...grants)).toEqual(['used', 'unused']);
  });

  test('is deciding an item of a review, and not being shown it', async () => {
    const master = await core.grant('ann', 'Master', SHOP);
    await core.holder('bob', 'Viewer', SHOP);
    const { id: review } = await core.admin.startReview({ name: 'Q1', on: SHOP, dueAt: core.clock.time + DAY });
    await ann.listReviews(ALL);
    const { items } = await ann.listReviewItems({ review, ...ALL });
    expect(await kindsOf(master)).toEqual(['unused']);
    await ann.decideReviewItems({ ids: [items[0].id], keep: true });
    expect(await kindsOf(master)).toEqual(['used']);
  });

  test('is applying a set-up, even one that changes nothing', async () => {
    await core.deps.bookmarks.insert([{ name: 'apollo-1', data: '{}', version: 0 }]);
    const grant = await core.grant('ann', 'Configure');
    expect(await kindsOf(grant)).toEqual(['unused']);
    await ann.applySetUp({ setUp: { name: 'platform' } });
    expect(await kindsOf(grant)).toEqual(['used']);
  });

  test('is a visit through a proxy, of that area alone', async () => {
    await core.shell.savePortal(WIKI);
    const grants = [await letIn('main'), await letIn('admin')];
    await ann.verifyEntry(await core.deps.portalFinder.placeAt(addressOf(new URL(`${WIKI.url}/admin`))));
    expect(await kindsOf(...grants)).toEqual(['unused', 'used']);
  });

  test('is a sign-in at a client or its token, and not the watch over it', async () => {
    await pretendSigningKey(core);
    await core.shell.savePortal({ ...WIKI, redirectUris: ['https://wiki.test/cb'] });
    const [main, admin] = [await letIn('main'), await letIn('admin')];
    core.clock.time = endOfDay(core.clock.time) - 1000;
    const showToken = await signInAtClient(core, ann, 'wiki');
    const signedInAt = core.clock.time;
    core.clock.advance(2000);
    await core.deps.signInWatch.checkAll(strictRound);
    expect(await lastUse(main)).toEqual({ kind: 'used', at: signedInAt });
    await showToken();
    expect(await lastUse(main)).toEqual({ kind: 'used', at: core.clock.time });
    expect(await lastUse(admin)).toEqual({ kind: 'unknown', cause: 'told' });
  });

  test("of a group's grant is each member's own, and the group's", async () => {
    await core.newUser('bob');
    const grant = await core.grant(await groupWith('ops', 'ann', 'bob'), 'Viewer', SHOP);
    await can(ann, 'ViewConfig', SHOP);
    const kinds = [await lastUse(grant, 'ann'), await lastUse(grant, 'bob'), await lastUse(grant)].map((it) => it.kind);
    expect(kinds).toEqual(['used', 'unused', 'used']);
  });

  test("of a membership still counts once the group's role has been replaced", async () => {
    const ops = await groupWith('ops', 'ann');
    const viewer = await core.grant(ops, 'Viewer', SHOP);
    await can(ann, 'ViewConfig', SHOP);
    await core.shell.revokeGrant(viewer);
    expect((await lastUse(await core.grant(ops, 'Master', SHOP), 'ann')).kind).toBe('used');
  });

  test("of a membership is not known once the member enters a portal that is told of the group's name", async () => {
    await core.newUser('bob');
    const grant = await core.grant(await groupWith('ops', 'ann', 'bob', 'apollo'), 'Viewer', SHOP);
    await core.shell.savePortal(WIKI);
    await letIn('main');
    const place = await core.deps.portalFinder.placeAt(addressOf(new URL(WIKI.url)));
    for (const who of [ann, core.admin]) expect((await who.verifyEntry(place)).groups).toContain('ops');
    const kinds = () => Promise.all(['ann', 'apollo', 'bob'].map(async (it) => (await lastUse(grant, it)).kind));
    expect(await kinds()).toEqual(['unknown', 'unknown', 'unused']);
    await core.shell.savePortal({ ...WIKI, groupFilter: ['wiki-*'] });
    expect(await kinds()).toEqual(['unused', 'unused', 'unused']);
  });

  test.each<[string, () => Promise<unknown>]>([
    [
      'a visit to its public area',
      async () => ann.verifyEntry(await core.deps.portalFinder.placeAt(addressOf(new URL(WIKI.url)))),
    ],
    ['a sign-in at a client that is open to all', () => signInAtClient(core, ann, 'wiki')],
    [
      'a question about its own permission',
      () => ann.verifyRequest({ question: { permission: 'view', on: { _portal: 'wiki' } } }),
    ],
  ])('of a membership is not known once a portal is told of it by %s', async (_, tell) => {
    await pretendSigningKey(core);
    const grant = await core.grant(await groupWith('ops', 'ann'), 'Viewer', SHOP);
    const areas = [{ name: 'main', paths: [], isPublic: true }];
    await core.shell.savePortal({ ...WIKI, areas, redirectUris: ['https://wiki.test/cb'] });
    const policy = { dimensions: [], permissions: ['view'], roles: { clerk: { permissions: ['view'] } } };
    await core.shell.savePortalPolicy({ portal: 'wiki', policy });
    await core.grant('ann', 'clerk', { _portal: 'wiki' });
    expect((await lastUse(grant, 'ann')).kind).toBe('unused');
    await tell();
    expect(await lastUse(grant, 'ann')).toEqual({ kind: 'unknown', cause: 'told' });
  });

  test.each([null, VIEW])('of a membership is not known once a proxy that asks %j is told of it', async (question) => {
    await core.newUser('bob');
    await core.grant('ann', 'Viewer', SHOP);
    const grant = await core.grant(await groupWith('ops', 'ann', 'bob'), 'Viewer', { app: 'pay' });
    expect((await ann.verifyRequest({ question })).groups).toContain('ops');
    expect([(await lastUse(grant, 'ann')).kind, (await lastUse(grant, 'bob')).kind]).toEqual(['unknown', 'unused']);
  });

  test('by a service is recorded too', async () => {
    await core.shell.createService({ name: 'bot' });
    const grant = await core.grant({ service: 'bot' }, 'Viewer', SHOP);
    await can(await core.tokenOf(core.admin, { service: 'bot' }), 'ViewConfig', SHOP);
    expect(await kindsOf(grant)).toEqual(['used']);
  });

  test.each([0, 20])('counts for every grant that would have allowed it, among %d others', async (others) => {
    for (const namespace of numbered('n', others)) await core.grant('ann', 'Viewer', { ...SHOP, namespace });
    const broad = await core.grant('ann', 'Viewer');
    await can(ann, 'ViewConfig', { app: 'blog' });
    const overlapping = [
      await core.grant('ann', 'Viewer', SHOP),
      await core.grant(await groupWith('ops', 'ann'), 'Viewer', SHOP),
      await core.grant('ann', 'Master', SHOP),
    ];
    const narrower = await core.grant('ann', 'Viewer', { ...SHOP, env: 'PRO' });
    await can(ann, 'ViewConfig', SHOP);
    expect(await kindsOf(broad, ...overlapping, narrower)).toEqual(['used', 'used', 'used', 'used', 'unused']);
  });

  test('by a super admin counts for the authority, and for the grants that they would need without it', async () => {
    const grants = await Promise.all(
      [['Viewer', SHOP], ['ManageUsers'], ['Master', { app: 'b' }], ['Viewer', { app: 'c' }]].map(([role, on]) =>
        core.grant('apollo', role, on),
      ),
    );
    await core.admin.getMe();
    expect(await authorityOf('apollo')).toEqual({ kind: 'unused', since: began });
    await can(core.admin, 'ViewConfig', SHOP);
    await core.admin.setUserEnabled({ userId: 'ann', enabled: true });
    await core.admin.grantRole({ to: { user: 'ann' }, role: 'Viewer', on: { app: 'b' } });
    expect(await authorityOf('apollo')).toEqual({ kind: 'used', at: core.clock.time });
    expect(await kindsOf(...grants)).toEqual(['used', 'used', 'used', 'unused']);
  });

  test('by a super admin is also what only they may do', async () => {
    await core.admin.savePortal(WIKI);
    expect((await authorityOf('apollo')).kind).toBe('used');
  });

  test('by a super admin who asks more than is remembered counts for all their grants', async () => {
    const grant = await core.grant('apollo', 'Viewer', SHOP);
    const { caller } = await core.admin.newCall();
    for (const app of [...numbered('app', MAX_QUESTIONS + 1), 'shop'])
      core.deps.useRecorder.usedSuperAdmin(caller, { permission: 'ViewConfig', on: { app } });
    expect(await kindsOf(grant)).toEqual(['used']);
  });
});

describe("a portal's own role", () => {
  const give = (role, more = {}) => core.grant('cyd', role, { _portal: 'billing', ...more });

  beforeEach(async () => {
    await openCoreForTest();
    await openBackOffices(core.shell);
  });

  test('is used by an evaluation, and on what they own only if they own it', async () => {
    const grants = [await give('clerk', { region: 'eu' }), await give('refunder', { region: 'eu' })];
    const secret = await core.shell.createClientSecret({ portal: 'billing' });
    const edit = async (createdBy) => {
      const call = await core.visitor().newCall();
      await core.useCases.identifyPortal({ clientId: 'billing', secret }, call);
      const resource = { type: 'order', id: '1', properties: { region: 'eu', createdBy } };
      await core.useCases.evaluateAccess(
        { evaluations: [{ subject: { type: 'user', id: 'cyd' }, action: 'edit', resource }] },
        call,
      );
    };
    await edit('bob@corp.test');
    expect(await kindsOf(...grants)).toEqual(['unused', 'unused']);
    await edit('cyd@corp.test');
    expect(await kindsOf(...grants)).toEqual(['used', 'unused']);
  });

  test('is used by a search for what they may see, which may be all that a portal asks', async () => {
    const grants = [await give('clerk', { region: 'eu' }), await give('refunder', { region: 'us' })];
    const call = await core.visitor().newCall();
    const secret = await core.shell.createClientSecret({ portal: 'billing' });
    await core.useCases.identifyPortal({ clientId: 'billing', secret }, call);
    const search = { subject: { type: 'user', id: 'cyd' }, action: 'refund', resource: { type: 'region' }, ...ALL };
    expect((await core.useCases.searchAllowedResources(search, call)).items).toEqual(['us']);
    expect(await kindsOf(...grants)).toEqual(['unused', 'used']);
  });

  test.each([{ url: 'https://billing.test' }, { redirectUris: ['https://billing.test/cb'] }])(
    'is not known to be unused where it is sent: %j',
    async (settings) => {
      const grants = [await give('refunder'), await give('refunder', { region: 'us' })];
      expect(await kindsOf(...grants)).toEqual(['unused', 'unused']);
      await core.shell.savePortal({ name: 'billing', ...settings });
      expect(await kindsOf(...grants)).toEqual(['unknown', 'unused']);
      await can(core.admin, 'refund', { _portal: 'billing', region: 'eu' }, 'cyd');
      expect(await kindsOf(...grants)).toEqual(['used', 'unused']);
      core.clock.advance(30 * DAY);
      expect(await lastUse(grants[0])).toEqual({ kind: 'unknown', cause: 'told' });
    },
  );
});

describe('what is said', () => {
  test("of Apollo's roles is that it is not known, unlike of Gatehouse's own", async () => {
    await open();
    const grants = [await core.grant('ann', 'Master', SHOP), await core.grant('ann', 'Auditor')];
    await core.deps.bookmarks.insert([{ name: 'apollo-1', data: '{}', version: 0 }]);
    expect(await lastUse(grants[0])).toEqual({ kind: 'unknown', cause: 'apollo' });
    expect(await kindsOf(grants[1])).toEqual(['unused']);
  });

  test("where a program's validator decides is that it is not known", async () => {
    const decide = async (_, questions) => questions.map(() => ({ allowed: true, reason: 'Ours.', grant: null }));
    await open({ overrides: { PermissionValidator: { decide } } });
    const grant = await core.grant('ann', 'Viewer', SHOP);
    await can(ann, 'ViewConfig', SHOP);
    expect(await lastUse(grant)).toEqual({ kind: 'unknown', cause: 'program' });
  });

  test('goes back no further than records are kept, and a later start does not move the beginning', async () => {
    await open();
    const grant = await core.grant('ann', 'Viewer', SHOP);
    core.clock.advance(DAY);
    await new UseRecorder(core.deps).begin();
    expect(await lastUse(grant)).toEqual({ kind: 'unused', since: began });
    await can(ann, 'ViewConfig', SHOP);
    await core.deps.useRecorder.save();
    core.clock.advance(402 * DAY);
    await core.shell.removeExpired();
    expect(await lastUse(grant)).toEqual({ kind: 'unused', since: core.clock.time - 400 * DAY });
  });

  test('counts as unused since a time only when that is certain', () => {
    const uses = [
      { kind: 'used', at: 9 * DAY },
      { kind: 'used', at: 10 * DAY },
      { kind: 'unused', since: 10 * DAY },
      { kind: 'unused', since: 11 * DAY },
      { kind: 'unknown', cause: 'told' },
    ] as const;
    expect(uses.map((it) => isUnusedSince(it, 10.5 * DAY))).toEqual([true, false, true, false, false]);
  });
});

describe('the store', () => {
  let grant;
  beforeEach(async () => {
    await open();
    core.clock.time = endOfDay(core.clock.time);
    grant = await core.grant('ann', 'Viewer', SHOP);
  });

  test('is written off the hot path, once a day, also after a restart', async () => {
    const [advance, first] = [jest.spyOn(core.deps.uses, 'advance'), core.clock.time];
    await can(ann, 'ViewConfig', SHOP);
    expect(advance).not.toHaveBeenCalled();
    await core.deps.useRecorder.save();
    core.clock.advance(DAY - 1);
    await can(ann, 'ViewConfig', SHOP);
    await core.deps.useRecorder.save();
    expect(advance).toHaveBeenCalledTimes(1);
    const restarted = new UseRecorder(core.deps);
    restarted.usedGrant((await ann.newCall()).caller, grant);
    await restarted.save();
    expect(await lastUse(grant)).toEqual({ kind: 'used', at: first });
    core.clock.advance(1);
    await can(ann, 'ViewConfig', SHOP);
    expect(await lastUse(grant)).toEqual({ kind: 'used', at: first + DAY });
  });

  test('gets at the next save what it refused', async () => {
    await can(ann, 'ViewConfig', SHOP);
    failOnce(core.deps.uses, 'advance');
    await expect(core.deps.useRecorder.save()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    expect(await kindsOf(grant)).toEqual(['used']);
  });

  test('is written early when much is waiting, and only so much waits while it is down', async () => {
    const sizes: number[] = [];
    core.deps.uses.advance = async ({ length }) => {
      sizes.push(length);
      throw unavailable('The store is down.');
    };
    const { caller } = await ann.newCall();
    const use = (count) => {
      for (let i = 0; i < count; i++) core.deps.useRecorder.usedGrant(caller, { ...grant, id: String(i) });
    };
    use(SAVED_EARLY);
    await core.deps.scheduler.wait(0);
    expect(sizes).toEqual([SAVED_EARLY]);
    use(MAX_UNSAVED + 10);
    await core.deps.useRecorder.save().catch(() => {});
    expect(sizes.at(-1)).toBe(MAX_UNSAVED);
  });
});
