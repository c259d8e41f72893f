import { jest } from '@jest/globals';
import { slicePage } from '../../domain/paging.ts';
import { ALL, MINUTE, numbered, openAccessCore, SHOP } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';
import { reviewing } from '../support/reviews.ts';

let core;
beforeEach(async () => {
  core = await openAccessCore({ profiles: ['auth', { name: 'hr' }] });
});
afterEach(() => core.close());

/** Runs them a minute apart. */
async function inTurn(...steps) {
  for (const step of steps) {
    core.clock.advance(MINUTE);
    await step();
  }
}
const found = async (filter) =>
  (await core.auditWhere(filter)).toReversed().map(({ kind, targetType, target }) => `${kind} ${targetType} ${target}`);
const group = (name, manager?) => () => core.admin.createGroup({ name, manager });
const join =
  (name, ...userIds) =>
  () =>
    core.admin.addGroupMembers({ group: name, userIds });
const leave =
  (name, ...userIds) =>
  () =>
    core.admin.removeGroupMembers({ group: name, userIds });
const give =
  (name, role, on: object = SHOP, expiresAt?) =>
  () =>
    core.grant({ group: name }, role, on, expiresAt);
const people =
  (...userIds) =>
  () =>
    core.addPeople(userIds);

test("finds a person's changes of group, and what a group was given while they were in it", async () => {
  await inTurn(
    people('Carl', 'dee'),
    group('ops'),
    give('ops', 'Viewer'),
    join('ops', 'dee', 'carl'),
    give('ops', 'ReleaseNamespace'),
    leave('ops', 'carl'),
    give('ops', 'Master'),
    leave('ops', 'dee'),
    group('dev', 'carl'),
  );
  expect(await found({ about: ' CARL ' })).toEqual([
    'user.created user Carl',
    'group.members_added group ops',
    'grant.created group ops',
    'group.members_removed group ops',
    'group.created group dev',
  ]);
  expect(await found({ about: 'carl', role: 'Master' })).toEqual([]);
  expect(await found({ about: 'carl', role: 'ReleaseNamespace' })).toEqual([
    'grant.created group ops',
    'group.members_removed group ops',
  ]);
  expect(await found({ about: 'carl', kind: 'group.members_added' })).toHaveLength(1);
  expect(await found({ about: 'carl', from: core.clock.now() })).toEqual(['group.created group dev']);
  expect(await found({ about: 'carl', offset: 1, limit: 1 })).toEqual(['group.members_removed group ops']);
});

test('keeps a user, a group, a service and an app of one name apart, and includes what each did', async () => {
  const ci = await core.holder('ci', 'CreateApplication');
  await core.admin.createService({ name: 'ci' });
  await core.grant({ service: 'ci' }, 'CreateApplication');
  const from = core.clock.now() + 1;
  const service = await core.tokenOf(core.admin, { service: 'ci' });
  await inTurn(
    group('ci'),
    give('ci', 'Viewer'),
    () => core.admin.registerResource({ scope: { app: 'ci' } }),
    () => core.grant({ service: 'ci' }, 'Viewer', SHOP),
    () => service.registerResource({ scope: { app: 'built' } }),
    () => ci.registerResource({ scope: { app: 'mine' } }),
  );
  const kindsApart = async (about) => [...new Set(await found({ about, from }))].sort();
  expect(await kindsApart('ci')).toEqual(['grant.created user ci', 'resource.registered resource mine']);
  expect(await kindsApart('service:CI')).toEqual(['grant.created service ci', 'resource.registered resource built']);
});

test('filters by app and role include the memberships of a group while it held such a grant', async () => {
  let revoked;
  await inTurn(
    people('early', 'during', 'late', 'other', 'lent', 'expired'),
    group('ops'),
    group('bloggers'),
    give('bloggers', 'ReleaseNamespace', { app: 'blog' }),
    give('bloggers', 'Viewer'),
    join('ops', 'early'),
    async () => {
      revoked = await give('ops', 'ReleaseNamespace')();
    },
    join('ops', 'during'),
    join('bloggers', 'other'),
    () => core.admin.revokeGrant(revoked),
    join('ops', 'late'),
    () => give('ops', 'ReleaseNamespace', SHOP, core.clock.now() + 1.5 * MINUTE)(),
    join('ops', 'lent'),
    join('ops', 'expired'),
  );
  const joiners = async (filter) =>
    (await core.auditWhere({ ...filter, kind: 'group.members_added' })).flatMap(({ after }) => after.members).sort();
  for (const isSwept of [false, true]) {
    if (isSwept) await core.shell.removeExpired();
    expect(await joiners({ within: SHOP, role: 'ReleaseNamespace' })).toEqual(['during', 'lent']);
    expect(await joiners({ within: SHOP })).toEqual(['during', 'lent', 'other']);
    expect(await joiners({ role: 'ReleaseNamespace' })).toEqual(['during', 'lent', 'other']);
    expect(await joiners({ within: { app: 'blog' }, role: 'Viewer' })).toEqual([]);
  }
});

test("a portal's filter includes the groups that an outside source sets, and a group that was deleted", async () => {
  const report = (groups) => async () =>
    core.deps.provisioning.provisionAtSignIn(
      { source: 'hr', subjectId: '1', userId: 'ada', groups },
      await core.visitor().newCall(),
    );
  const admit = (name) => () => core.admin.grantEntry({ portal: 'wiki', to: { group: name } });
  const wiki = { _portal: 'wiki' };
  await core.admin.savePortal({ name: 'wiki', url: 'https://wiki.test' });
  await inTurn(group('ops'), admit('ops'), admit('hr:Ops'));
  const from = core.clock.now() + 1;
  await inTurn(report(['ops']), report(['ops', 'dev']), report(['dev']), join('ops', 'ada'), () =>
    core.admin.deleteGroup({ group: 'ops' }),
  );
  expect(await found({ within: wiki, from })).toEqual([
    'user.created user ada',
    'user.updated user ada',
    'group.members_added group ops',
    'group.members_removed group ops',
    'grant.revoked group ops',
  ]);
});

test('says where a name meant an earlier user or service, even within one millisecond', async () => {
  await group('ops')();
  for (const isFirst of [true, false]) {
    await core.addPeople(['carl']);
    await join('ops', 'carl')();
    await core.admin.createService({ name: 'ci' });
    if (isFirst) await core.admin.deleteUser({ userId: 'carl' });
    if (isFirst) await core.admin.deleteService({ name: 'ci' });
  }
  const marks = async (about) =>
    (await core.auditWhere({ about })).toReversed().map(({ kind, earlierNamesakes }) => `${kind} ${earlierNamesakes}`);
  expect(await marks('carl')).toEqual([
    'user.created carl',
    'group.members_added carl',
    'user.disabled carl',
    'user.deleted carl',
    'user.created ',
    'group.members_added ',
  ]);
  expect(await marks('service:ci')).toEqual([
    'service.created service:ci',
    'service.deleted service:ci',
    'service.created ',
  ]);
});

test("a program's own log refuses a search by person that it cannot answer, and still filters by role", async () => {
  await core.grant('apollo', 'Viewer', SHOP);
  core.deps.audit.searchAny = undefined;
  expect(await outcomeOf(core.auditWhere({ about: 'apollo' }))).toBe('UNSUPPORTED');
  expect(await found({ role: 'Viewer' })).toEqual(['grant.created user apollo']);
});

test("finds a review's decisions by the people and services whose access they are about", async () => {
  const { openShop, start, itemsOf } = reviewing(() => core);
  await openShop();
  await core.admin.createService({ name: 'ci' });
  await core.grant({ service: 'ci' }, 'Viewer', SHOP);
  const items = await itemsOf(core.admin, await start(core.admin), { of: 'all' });
  const idsOf = (...names) => items.filter(({ holder }) => names.includes(holder.name)).map(({ id }) => id);
  await core.admin.decideReviewItems({ ids: idsOf('cy', 'ci', 'ops'), keep: true });
  await core.admin.decideReviewItems({ ids: idsOf('bob'), keep: false });
  const decided = async (about) => (await core.auditWhere({ about, kind: 'review.decided' })).map(({ after }) => after);
  const kept = [{ kept: 3, holders: ['cy', 'service:ci'], groups: ['ops'] }];
  expect([await decided('cy'), await decided('service:ci')]).toMatchObject([kept, kept]);
  expect(await decided('bob')).toMatchObject([{ removed: 1, holders: ['bob'] }]);
  expect([await decided('ann'), await decided('ops'), await decided('ci')]).toEqual([[], [], []]);
});

test("follows a long run of changes of group to its end, and refuses one that it can't", async () => {
  await inTurn(people('carl'), group('ops'), join('ops', 'carl'), give('ops', 'Viewer'), leave('ops', 'carl'));
  const [joining] = await core.deps.audit.search({ kind: 'group.members_added' }, ALL).then(({ items }) => items);
  const later = (count) =>
    numbered('id', count).map((id) => ({ ...joining, id, at: core.clock.now() + 1, target: 'x' }));
  // As a store with an index would answer.
  const [search, own] = [jest.spyOn(core.deps.audit, 'search'), await core.auditWhere({ target: 'ops' })];
  const searchAmong = (count, from = 0) => {
    const all = [...later(count), ...own];
    search.mockImplementation(async (filter: any, page: any) =>
      slicePage(
        all.filter(({ at }) => at >= (filter.from ?? 0)),
        page,
      ),
    );
    return found({ about: 'carl', kind: 'grant.created', from });
  };
  expect(await searchAmong(2500)).toEqual(['grant.created group ops']);
  await expect(searchAmong(10_000)).rejects.toMatchObject({ reason: 'tooManyGroupChanges' });
  expect(await searchAmong(10_000, core.clock.now() + 2)).toEqual([]);
});
