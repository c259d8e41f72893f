import { BUDGET, findAmong, throughPages } from '../../application/overview/findings.ts';
import { slicePage } from '../../domain/paging.ts';
import { ALL, can, DAY, numbered, SHOP } from '../support/access.ts';
import { enrolApp } from '../support/factors.ts';
import { BILLING, POLICY, reasonOf } from '../support/portal-policy.ts';
import { core, openCoreForTest } from './current-core.ts';

beforeEach(() => openCoreForTest());

/** One at a time, so that every cursor is tried. */
async function allOf(find) {
  const items = [];
  for (let after; after !== null; ) {
    const found = await find({ after, limit: 1 });
    items.push(...found.items);
    after = found.next;
  }
  return items;
}

const peopleIn = async (find) => (await allOf(find)).map(({ userId }) => userId);

describe('a search', () => {
  test('reads a bounded part of 100,000 records for each request, and misses none', async () => {
    const records = Array.from({ length: 100_000 }, (_, i) => i);
    const reads = [];
    const source = throughPages(
      {
        read(page) {
          reads[reads.length - 1] += page.limit;
          return slicePage(records, page);
        },
        keyOf: (i) => `${i}`.padStart(6, '0'),
      },
      () => (i) => (i % 33_333 === 0 ? i : null),
    );
    const scheduler: any = { pauseIfDue() {} };
    const found = await allOf((search) => reads.push(0) && findAmong([['all', source]], search, scheduler));
    expect(found).toEqual([0, 33_333, 66_666, 99_999]);
    expect(Math.max(...reads)).toBeLessThanOrEqual(BUDGET);
  });

  test('misses none when each answer is mended before the next is asked for', async () => {
    const people = numbered('p', 7);
    await core.addPeople(people);
    core.clock.time += 91 * DAY;
    const deleted = [];
    for (let after; after !== null; ) {
      const { items, next } = await core.shell.findDormantAccounts({ after, limit: 2 });
      for (const { userId } of items.filter((it) => !it.isSuperAdmin)) {
        await core.shell.deleteUser({ userId });
        deleted.push(userId);
      }
      after = next;
    }
    expect(deleted).toEqual(people);
  });

  test.each(['', 'groups\nx', 'groups\n-1', 'a\nb\nc'])('refuses the cursor %j', async (after) => {
    expect(await reasonOf(core.admin.findOwnerless({ after, limit: 1 }))).toBe('notANext');
  });
});

test('administrators with no second factor are super admins and those who manage users, also by a group', async () => {
  await core.addPeople(['gone', 'hr', 'plain']);
  await core.shell.createGroup({ name: 'people' });
  await core.shell.addGroupMembers({ group: 'people', userIds: ['gone', 'hr'] });
  await core.grant({ group: 'people' }, 'ManageUsers');
  await core.shell.setUserEnabled({ userId: 'gone', enabled: false });
  await enrolApp(await core.holder('safe', 'ManageUsers'), core.clock);
  expect(await peopleIn(core.shell.findAdminsWithoutFactor)).toEqual(['apollo', 'hr']);
});

test('a dormant account is old and enabled, with no sign-in, session or use of a token', async () => {
  await core.addPeople(['never', 'disabled']);
  await core.shell.setUserEnabled({ userId: 'disabled', enabled: false });
  const [idle, scripted] = [await core.newUser('idle'), await core.newUser('scripted')];
  const token = await core.tokenOf(scripted, { expiresAt: core.clock.time + 300 * DAY });
  for (const actor of [idle, scripted]) await actor.signOut({ sessionSecrets: [actor.sessionSecret] });
  core.clock.time += 89 * DAY;
  expect(await peopleIn(core.shell.findDormantAccounts)).toEqual([]);
  core.clock.time += 2 * DAY;
  await token.getMe();
  await core.addPeople(['new']);
  expect(await peopleIn(core.shell.findDormantAccounts)).toEqual(['idle', 'never']);
});

test("someone who only sends their provider's JWT is not dormant", async () => {
  const verifyBearer = async (userId) => ({ source: 'corp', subjectId: userId, userId, issuedAt: core.clock.time });
  await openCoreForTest({ profiles: [{ name: 'corp', verifyBearer }] });
  for (const userId of ['busy', 'idle']) await core.byToken(userId).getMe();
  core.clock.time += 91 * DAY;
  await core.byToken('busy').getMe();
  expect(await peopleIn(core.shell.findDormantAccounts)).toEqual(['idle']);
});

test('unused grants are old and known to be unused, and an owner sees only those that they could revoke', async () => {
  const [ann, bob] = [await core.holder('ann', 'Master', SHOP), await core.holder('bob', 'Viewer', SHOP)];
  const cy = await core.holder('cy', 'ModifyNamespace', { ...SHOP, env: 'DEV' });
  await core.grant('ann', 'Master', { ...SHOP, env: 'DEV' });
  await core.grant('cy', 'Viewer', { app: 'other' });
  const unusedFor = async (actor) =>
    (await allOf(actor.findUnusedGrants))
      .filter(({ grant }) => grant.subject.name !== 'ann')
      .map(({ grant, lastUsedAt }) => [grant.subject.name, grant.role, lastUsedAt]);
  const usedAt = core.clock.time;
  await can(cy, 'ModifyNamespace', { ...SHOP, env: 'DEV' });
  core.clock.time += 89 * DAY;
  await can(bob, 'ViewConfig', SHOP);
  await core.grant('bob', 'ReleaseNamespace', SHOP);
  expect(await unusedFor(core.shell)).toEqual([]);
  core.clock.time += 3 * DAY;
  const inShop = ['cy', 'ModifyNamespace', usedAt];
  expect([await unusedFor(core.shell), await unusedFor(ann), await unusedFor(bob)]).toEqual([
    [inShop, ['cy', 'Viewer', null]],
    [inShop],
    [],
  ]);
});

describe("a service's token", () => {
  let ann;
  beforeEach(async () => {
    ann = await core.newUser('ann');
    await core.shell.grantAuthority({ userId: 'ann', authority: 'ROLE_super_admin' });
    await core.shell.createService({ name: 'bot' });
  });
  const listed = async () =>
    (await allOf(core.shell.findLeaversTokens)).map((it) => [
      it.service,
      it.tokens.map(({ name }) => name),
      it.leavers,
    ]);

  test.each(['offboardUser', 'deleteUser'])('is listed after %s of its maker, until it is rotated', async (useCase) => {
    const made = await ann.createToken({ name: 'made', service: 'bot' });
    await ann.rotateToken((await core.admin.createToken({ name: 'rotated', service: 'bot' })).token);
    await core.admin.createToken({ name: 'unknown to her', service: 'bot' });
    expect(await listed()).toEqual([]);
    await core.shell[useCase]({ userId: 'ann' });
    expect(await listed()).toEqual([['bot', ['made', 'rotated'], ['ann']]]);
    await core.admin.rotateToken(made.token);
    expect(await listed()).toEqual([['bot', ['rotated'], ['ann']]]);
  });

  test('that does not name its maker is listed if a leaver may have made it', async () => {
    const { token } = await ann.createToken({ name: 'hers', service: 'bot' });
    const { madeBy: _, ...old } = await core.deps.tokens.findById(token.id);
    await core.deps.tokens.remove([old.id]);
    const later = { ...old, id: 'later', name: 'later', secretHash: 'later', createdAt: old.createdAt + DAY };
    await core.deps.tokens.insert([old, later]);
    await core.shell.offboardUser({ userId: 'ann' });
    expect(await listed()).toEqual([['bot', ['hers'], ['ann']]]);
    await core.shell.rotateToken(old);
    expect(await listed()).toEqual([]);
  });
});

test('exclusive roles held together are shown for every portal, or for those that the caller owns', async () => {
  const [olga, people] = [await core.newUser('olga'), numbered('p', 2)];
  await core.addPeople(people);
  await core.shell.createService({ name: 'bot' });
  for (const [portal, owners] of [
    [BILLING._portal, [{ user: 'olga' }]],
    ['other', []],
  ]) {
    await core.shell.savePortal({ name: portal, owners });
    await core.shell.savePortalPolicy({ portal, policy: { ...POLICY, exclusive: [] } });
    for (const to of [...people, { service: 'bot' }])
      for (const role of ['refunder', 'approver']) await core.grant(to, role, { _portal: portal });
    await core.shell.savePortalPolicy({ portal, policy: POLICY });
  }
  const seenBy = async (actor) =>
    (await allOf(actor.findRoleConflicts)).map(({ holder, grants }) => `${grants[0].scope._portal} ${holder}`);
  const inPortal = (portal) => ['service:bot', ...people].map((holder) => `${portal} ${holder}`);
  expect(await seenBy(core.admin)).toEqual([...inPortal('billing'), ...inPortal('other')]);
  expect(await seenBy(olga)).toEqual(inPortal('billing'));
  expect((await (await core.newUser('plain')).findRoleConflicts(ALL)).items).toEqual([]);
});

test("the search for exclusive roles reads none of a portal's other grants", async () => {
  await core.addPeople(['ann']);
  await core.shell.savePortal({ name: BILLING._portal, owners: [{ user: 'ann' }] });
  await core.shell.savePortalPolicy({ portal: BILLING._portal, policy: POLICY });
  await core.grant('ann', 'refunder', BILLING);
  const [{ grants }, read] = [core.deps, []];
  const list = grants.list.bind(grants);
  grants.list = async (...args) => {
    const page = await list(...args);
    read.push(...page.items);
    return page;
  };
  await core.shell.findRoleConflicts(ALL);
  expect(read).toHaveLength(1);
});

test('a review is overdue from its date until its close, for those who see it', async () => {
  const owners: any = {};
  for (const app of ['shop', 'other']) {
    owners[app] = await core.newUser(app);
    await core.shell.registerResource({ scope: { app }, owner: app });
  }
  const { id } = await owners.shop.startReview({ name: 'Q1', on: SHOP, dueAt: core.clock.time + DAY });
  const seen = () =>
    Promise.all([core.admin, ...Object.values(owners)].map(async (it) => (await allOf(it.findOverdueReviews)).length));
  expect(await seen()).toEqual([0, 0, 0]);
  core.clock.time += DAY;
  expect(await seen()).toEqual([1, 1, 0]);
  await core.admin.closeReview({ id });
  expect(await seen()).toEqual([0, 0, 0]);
});
