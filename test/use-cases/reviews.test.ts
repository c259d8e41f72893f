import { ALL, can, DAY, numbered, SHOP } from '../support/access.ts';
import { PASSWORD } from '../support/basics.ts';
import { HOME } from '../support/factors.ts';
import { reasonOf, reviewing } from '../support/reviews.ts';
import { core, openCoreForTest } from './current-core.ts';

const { start, itemsOf, item, labels, statuses, decide, sweep, openShop } = reviewing(() => core);

let [ann, bob, cy] = [] as any[];
beforeEach(async () => {
  await openCoreForTest();
  ({ ann, bob, cy } = await openShop());
});

async function setOutsideGroups(userId, outsideGroups) {
  const account = await core.deps.accountManager.require(userId);
  await core.deps.accountManager.change(account, await core.admin.newCall(), (it) => ({ ...it, outsideGroups }));
}

describe('the items', () => {
  test('are the standing grants of the scope and the members of their groups, and for the company the super admins', async () => {
    const request = await bob.requestAccess({ role: 'ReleaseNamespace', on: SHOP, minutes: 60, reason: 'Incident' });
    await ann.decideRequest({ id: request.id, approve: true });
    await core.grant('bob', 'ModifyNamespace', { app: 'pay' });
    await core.shell.savePortal({ name: 'wiki', url: 'https://wiki.test', owners: [{ user: 'cy' }] });
    await core.shell.grantEntry({ portal: 'wiki', to: { group: 'everyone' } });
    await core.shell.setUserEnabled({ userId: 'cy', enabled: false });
    const [shop, wiki] = [
      ['ann Master', 'bob Viewer', 'cy in ops', 'ops Viewer'],
      ['cy _owner', 'everyone _entry'],
    ];
    const all = async (on) => labels(core.admin, await start(core.admin, { on }), { of: 'all' });
    expect([await all(SHOP), await all({ _portal: 'wiki' }), await all({})]).toEqual([
      shop,
      wiki,
      [...shop, ...wiki, 'apollo super admin', 'bob ModifyNamespace'].sort(),
    ]);
  });

  test('say who, what, why, since when and when last used, and a decision fixes the last use', async () => {
    const givenAt = core.clock.time;
    core.clock.advance(100 * DAY);
    const review = await start(ann);
    expect(await item(review, 'bob Viewer')).toMatchObject({
      ...{ holderName: 'Bob B', reason: 'Support', givenAt, givenBy: '(shell)' },
      ...{ access: { scope: SHOP }, use: { kind: 'unused' } },
    });
    await can(cy, 'ViewConfig', SHOP);
    const used = { kind: 'used', at: core.clock.time };
    expect(await item(review, 'cy in ops')).toMatchObject({
      use: used,
      givenAt,
      givenBy: '(shell)',
      access: { roles: [{ role: 'Viewer' }] },
    });
    expect(await labels(ann, review, { unusedDays: 90 })).toEqual(['bob Viewer']);
    await decide(ann, review, 'ops Viewer', true);
    core.clock.advance(2 * DAY);
    await can(cy, 'ViewConfig', SHOP);
    expect((await item(review, 'ops Viewer')).use).toEqual(used);
  });

  test('say since when someone has been a super admin, as far as history knows', async () => {
    const [authority, createdAt] = [{ userId: 'bob', authority: 'ROLE_super_admin' }, core.clock.time];
    for (const change of ['grantAuthority', 'revokeAuthority', 'grantAuthority']) {
      core.clock.advance(DAY);
      await core.shell[change](authority);
    }
    core.clock.advance(DAY);
    await core.shell.saveUser({ userId: 'bob', name: 'Robert' });
    const dates = async () => {
      const items = await itemsOf(core.shell, await start(core.shell, { on: {} }), { kind: 'superAdmin' });
      return items.map(({ givenAt }) => givenAt);
    };
    expect(await dates()).toEqual([createdAt, createdAt + 3 * DAY]);
    core.clock.advance(3000 * DAY);
    expect(await dates()).toEqual([null, null]);
  });

  test('are filtered and paged, also across the batches in which they are read', async () => {
    await core.addPeople(numbered('user', 130));
    await core.shell.addGroupMembers({ group: 'ops', userIds: numbered('user', 130) });
    const review = await start(core.admin);
    const ids = async (filter) => (await itemsOf(core.admin, review, filter)).map(({ id }) => id);
    const all = await ids({ of: 'all' });
    expect([all.length, await ids({ of: 'all', offset: 99, limit: 3 }), await ids({ offset: 99, limit: 3 })]).toEqual([
      134,
      all.slice(99, 102),
      all.slice(99, 102),
    ]);
    await core.admin.decideReviewItems({ ids: await ids({ kind: 'membership' }), keep: false });
    expect([
      await labels(core.admin, review, { keyword: 'VIEW' }),
      (await ids({ of: 'mine', state: 'removed' })).length,
      await core.admin.readReviewProgress(review),
      (await core.auditWhere({ kind: 'group.members_removed' })).length,
    ]).toMatchObject([['bob Viewer', 'ops Viewer'], 131, { total: 134, removed: 131, pending: 3 }, 1]);
  });
});

describe('who decides', () => {
  test.each([SHOP, {}])('whoever could take it away, and never its holder, in a review of %j', async (on) => {
    const review = await start(core.admin, { on });
    expect([await labels(ann, review), await labels(bob, review)]).toEqual([['bob Viewer', 'ops Viewer'], []]);
    await core.shell.setGroupManager({ group: 'ops', manager: 'ann' });
    await core.shell.addGroupMembers({ group: 'ops', userIds: ['ann'] });
    expect(await labels(ann, review)).toEqual(['bob Viewer', 'cy in ops']);
    await core.grant({ group: 'ops' }, 'Viewer', { app: 'pay' });
    const refusals = ['ann Master', 'ops Viewer', 'cy in ops'].map((it) => reasonOf(decide(ann, review, it, true)));
    expect(await Promise.all(refusals)).toEqual(['reviewingOwnAccess', 'reviewingOwnAccess', 'mayNotDecideItem']);
  });

  test('an auditor starts, reads and closes, but neither decides nor has the close decide', async () => {
    const auditor = await core.holder('aud', 'Auditor');
    const review = await start(auditor, { on: {} });
    const removing = await start(ann, { removeUndecided: true });
    expect([
      await labels(auditor, review),
      (await labels(auditor, review, { of: 'all' })).length,
      await reasonOf(decide(auditor, review, 'bob Viewer', false)),
      await reasonOf(start(auditor, { removeUndecided: true })),
      await reasonOf(auditor.closeReview(removing)),
      await reasonOf(ann.closeReview(await start(auditor))),
      await reasonOf(auditor.closeReview(review)),
    ]).toEqual([[], 6, 'mayNotDecideItem', 'mayNotRemoveUndecided', 'mayNotCloseReview', 'mayNotCloseReview', 'OK']);
  });

  test('a review is listed for those who may read it, and while it is open for its reviewers', async () => {
    const company = await start(core.admin, { name: 'All', on: {} });
    core.clock.advance(1);
    await start(core.admin, { name: 'Shop' });
    const seen = async (who, status?) =>
      (await who.listReviews({ ...ALL, status })).items.map(({ name, isReadable }) => `${name} ${isReadable}`);
    expect([await seen(ann), await seen(bob), await bob.findReview(company)]).toEqual([
      ['Shop true', 'All false'],
      [],
      null,
    ]);
    expect(await reasonOf(itemsOf(ann, company, { of: 'all' }))).toBe('mayNotReadReview');
    await core.admin.closeReview(company);
    expect([await seen(ann), await seen(core.admin, 'closed'), await seen(core.admin, 'open')]).toEqual([
      ['Shop true'],
      ['All true'],
      ['Shop true'],
    ]);
  });

  test('a service and someone who has its token do not decide for each other', async () => {
    await core.shell.createService({ name: 'bot' });
    await core.grant({ service: 'bot' }, 'Master', SHOP);
    await core.shell.grantAuthority({ userId: 'cy', authority: 'ROLE_super_admin' });
    const bot = await core.tokenOf(cy, { service: 'bot' });
    await core.shell.revokeAuthority({ userId: 'cy', authority: 'ROLE_super_admin' });
    const review = await start(core.admin);
    expect(await labels(bot, review)).toEqual(['ann Master', 'bob Viewer']);
    await core.grant('cy', 'Master', SHOP);
    expect([await labels(cy, review), await labels(ann, review)]).toEqual([
      ['ann Master', 'bob Viewer'],
      ['bob Viewer', 'bot Master', 'ops Viewer'],
    ]);
  });

  test('a token decides as far as it is narrowed, and never for its owner', async () => {
    await core.grant('bob', 'ModifyNamespace', { app: 'pay' });
    await core.grant('apollo', 'Viewer', SHOP);
    const review = await start(core.admin, { on: {} });
    const narrowed = await core.tokenOf(core.admin, { permissions: ['AssignRole'], on: SHOP });
    const reader = await core.tokenOf(core.admin, { permissions: ['ViewConfig'] });
    expect([
      await labels(narrowed, review),
      await labels(reader, review),
      await reasonOf(start(narrowed, { removeUndecided: true })),
    ]).toEqual([['ann Master', 'bob Viewer', 'ops Viewer'], [], 'mayNotRemoveUndecided']);
  });

  test('a reviewer who has lost the right decides nothing, and whoever gains it does', async () => {
    const review = await start(ann);
    await core.shell.revokeGrant({ id: (await item(review, 'ann Master')).access.grantId });
    await core.grant('cy', 'Master', SHOP);
    expect([await reasonOf(decide(ann, review, 'bob Viewer', true)), await labels(cy, review)]).toEqual([
      'mayNotDecideItem',
      ['bob Viewer'],
    ]);
  });

  test('an item that nobody can decide says so, and the last super admin stays', async () => {
    await core.grant('apollo', 'Viewer', SHOP);
    await core.grant('apollo', 'ModifyNamespace', { app: 'pay' });
    const review = await start(core.admin, { on: {} });
    const orphans = (await itemsOf(core.admin, review, { of: 'all' })).filter((it) => it.hasNoReviewer);
    expect(orphans.map(({ access }) => access.roleName ?? access.kind)).toEqual(['superAdmin', 'ModifyNamespace']);
    expect(await reasonOf(decide(core.shell, review, 'apollo super admin', false))).toBe('lastSuperAdmin');
  });

  test('of two super admins who remove each other at once, one stays', async () => {
    await core.shell.grantAuthority({ userId: 'bob', authority: 'ROLE_super_admin' });
    const review = await start(core.admin, { on: {} });
    await Promise.allSettled([
      decide(bob, review, 'apollo super admin', false),
      decide(core.admin, review, 'bob super admin', false),
    ]);
    expect([(await bob.getMe()).isSuperAdmin, (await core.admin.getMe()).isSuperAdmin].sort()).toEqual([false, true]);
  });
});

describe('a decision', () => {
  test('to remove is an ordinary revocation, at once, and is remembered', async () => {
    const review = await start(ann);
    const { holder, access } = await decide(ann, review, 'bob Viewer', false, 'Moved');
    const member = await decide(core.admin, review, 'cy in ops', false);
    expect([await can(bob, 'ViewConfig', SHOP), await can(cy, 'ViewConfig', SHOP)]).toEqual([false, false]);
    expect([
      await core.auditWhere({ kind: 'grant.revoked' }),
      await core.auditWhere({ actor: 'ann', kind: 'review.decided' }),
    ]).toMatchObject([
      [{ actor: 'ann', target: 'bob', before: { role: 'Viewer', review: 'Q1' }, confirmed: true }],
      [{ target: 'Q1', after: { removed: 1, note: 'Moved' } }],
    ]);
    const asked = [
      { subject: holder, role: 'Viewer', scope: SHOP },
      { subject: holder, role: 'Master', scope: SHOP },
      { subject: member.holder, groupUid: member.access.group.uid },
    ];
    const removal = { reviewId: review.id, reviewName: 'Q1', at: core.clock.time };
    expect(await core.deps.reviewRemovals.of(asked)).toEqual([removal, null, removal]);
    await core.shell.deleteResource({ scope: access.scope });
    expect(await core.deps.reviewRemovals.of(asked)).toEqual([null, null, removal]);
  });

  test('can be repeated, and goes from keep to remove but not back', async () => {
    const review = await start(ann);
    await decide(ann, review, 'bob Viewer', true);
    expect(await decide(core.admin, review, 'bob Viewer', true)).toMatchObject({
      status: 'kept',
      decision: { by: 'ann' },
    });
    await decide(core.admin, review, 'bob Viewer', false);
    expect(await decide(ann, review, 'bob Viewer', false)).toMatchObject({
      status: 'removed',
      decision: { by: 'apollo' },
    });
    expect(await reasonOf(decide(ann, review, 'bob Viewer', true))).toBe('reviewItemRemoved');
    expect(await core.auditWhere({ kind: 'review.decided' })).toHaveLength(2);
  });

  test('in bulk is refused whole', async () => {
    const [review, other] = [await start(ann), await start(ann, { name: 'Other' })];
    const { id } = await item(review, 'bob Viewer');
    const beside = (second) => reasonOf(ann.decideReviewItems({ ids: [id, second], keep: false }));
    expect([
      await beside((await item(review, 'ann Master')).id),
      await beside((await item(other, 'ops Viewer')).id),
      await beside('made-up'),
      await can(bob, 'ViewConfig', SHOP),
    ]).toEqual(['reviewingOwnAccess', 'itemsOfSeveralReviews', 'noSuchReviewItem', true]);
  });

  test('leaves alone a grant that was given anew, and a namesake', async () => {
    const review = await start(core.admin);
    await core.shell.revokeGrant({ id: (await item(review, 'bob Viewer')).access.grantId });
    await core.grant('bob', 'Viewer', SHOP);
    await core.shell.deleteUser({ userId: 'cy' });
    const newCy = await core.newUser('cy');
    await core.shell.addGroupMembers({ group: 'ops', userIds: ['cy'] });
    expect([await labels(core.admin, review), await ann.readReviewProgress(review)]).toMatchObject([
      ['ann Master', 'ops Viewer'],
      { pending: 2, gone: 2 },
    ]);
    for (const label of ['bob Viewer', 'cy in ops'])
      expect(await decide(core.admin, review, label, false)).toMatchObject({ state: 'gone', decision: null });
    expect([await can(bob, 'ViewConfig', SHOP), await can(newCy, 'ViewConfig', SHOP)]).toEqual([true, true]);
  });

  test('leaves alone someone who has left the group and been added again', async () => {
    const review = await start(core.admin);
    core.clock.advance(1);
    await core.shell.removeGroupMembers({ group: 'ops', userIds: ['cy'] });
    await core.shell.addGroupMembers({ group: 'ops', userIds: ['cy'] });
    expect([(await decide(core.admin, review, 'cy in ops', false)).status, await can(cy, 'ViewConfig', SHOP)]).toEqual([
      'gone',
      true,
    ]);
  });

  test("about a portal's role finds it under a new name, and goes to a delegate within their part", async () => {
    const BILLING = { _portal: 'billing' };
    const policyWith = (roles) => ({
      dimensions: [{ name: 'region' }],
      permissions: ['view', 'lead'],
      roles: { lead: { permissions: ['lead'] }, ...roles },
    });
    const clerk = { permissions: ['view'], grantedWith: 'lead' };
    await core.shell.savePortal({ name: 'billing', url: 'https://billing.test', owners: [{ user: 'ann' }] });
    await ann.savePortalPolicy({ portal: 'billing', policy: policyWith({ clerk }) });
    await core.grant('cy', 'lead', { ...BILLING, region: 'eu' });
    await core.grant('bob', 'clerk', { ...BILLING, region: 'eu' });
    await core.grant('ann', 'clerk', { ...BILLING, region: 'us' });
    const review = await start(ann, { on: BILLING });
    await ann.savePortalPolicy({
      portal: 'billing',
      policy: policyWith({ teller: { ...clerk, renamedFrom: 'clerk' } }),
    });
    expect([await labels(cy, review), await reasonOf(start(cy, { on: BILLING }))]).toEqual([
      ['bob clerk'],
      'mayNotStartReview',
    ]);
    await decide(cy, review, 'bob clerk', false);
    expect(await can(bob, 'view', { ...BILLING, region: 'eu' })).toBe(false);
  });

  test("the owner of a new app has no part in a review of its namesake's", async () => {
    const review = await start(ann, { repeatMonths: 1 });
    core.clock.advance(1);
    await core.shell.deleteResource({ scope: SHOP });
    await core.shell.registerResource({ scope: SHOP, owner: 'cy' });
    expect([await cy.findReview(review), await labels(cy, review, { of: 'mine' })]).toEqual([null, []]);
    core.clock.advance(32 * DAY);
    await sweep();
    expect((await core.admin.listReviews(ALL)).items).toMatchObject([{ stage: 'closed', nextAt: null }]);
  });

  test("about an outside group's member makes a task, which is done when the source drops them", async () => {
    await core.grant({ group: 'ldap:Devs' }, 'ModifyNamespace', SHOP);
    for (const userId of ['bob', 'cy']) await setOutsideGroups(userId, ['ldap:devs']);
    const review = await start(ann);
    for (const label of ['bob in ldap:Devs', 'cy in ldap:Devs'])
      expect(await decide(ann, review, label, false)).toMatchObject({ status: 'task', isOutside: true, isHeld: true });
    await setOutsideGroups('bob', []);
    expect(await labels(ann, review, { of: 'all', state: 'done' })).toEqual(['bob in ldap:Devs']);
    await ann.closeReview(review);
    await setOutsideGroups('cy', []);
    await sweep();
    expect([await item(review, 'bob in ldap:Devs'), await item(review, 'cy in ldap:Devs')]).toMatchObject([
      { state: 'done', endedAt: core.clock.time },
      { status: 'task', isHeld: false },
    ]);
  });
});

describe('the close', () => {
  test('leaves the undecided in place, marked so, and nothing changes afterwards', async () => {
    const review = await start(ann);
    await decide(ann, review, 'ops Viewer', true);
    const closed = await ann.closeReview(review);
    expect([await reasonOf(decide(ann, review, 'bob Viewer', false)), await can(bob, 'ViewConfig', SHOP)]).toEqual([
      'reviewClosed',
      true,
    ]);
    await core.shell.deleteUser({ userId: 'bob' });
    core.clock.advance(3000 * DAY);
    await core.shell.removeExpired();
    expect([
      await core.admin.closeReview(review),
      await statuses(review),
      await ann.readReviewProgress(review),
    ]).toMatchObject([
      closed,
      { 'ops Viewer': 'kept', 'bob Viewer': 'undecided' },
      { total: 4, kept: 1, pending: 0, undecided: 3 },
    ]);
  });

  test('records the last use of what stays undecided', async () => {
    core.clock.advance(100 * DAY);
    const review = await start(core.admin);
    core.clock.advance(DAY);
    await can(bob, 'ViewConfig', SHOP);
    const use = { kind: 'used', at: core.clock.time };
    await core.admin.closeReview(review);
    core.clock.advance(DAY);
    await can(bob, 'ViewConfig', SHOP);
    expect(await item(review, 'bob Viewer')).toMatchObject({ status: 'undecided', decision: null, use });
    expect(await labels(ann, review, { of: 'all', unusedDays: 90 })).toEqual(['ann Master', 'cy in ops', 'ops Viewer']);
  });

  test('if it is set to, removes what the closer could have removed', async () => {
    const review = await start(ann, { removeUndecided: true });
    await decide(ann, review, 'ops Viewer', true);
    await ann.closeReview(review);
    expect([
      await statuses(review),
      (await item(review, 'bob Viewer')).decision,
      await can(bob, 'ViewConfig', SHOP),
    ]).toMatchObject([
      { 'ann Master': 'undecided', 'bob Viewer': 'removed', 'cy in ops': 'undecided', 'ops Viewer': 'kept' },
      { by: 'ann', isByClose: true },
      false,
    ]);
  });

  test('notes why it spared each item', async () => {
    const spared = async (review, label) => (await item(review, label)).spared;
    const [own, all] = [
      await start(ann, { removeUndecided: true }),
      await start(core.admin, { on: {}, removeUndecided: true }),
    ];
    await ann.closeReview(own);
    await core.shell.closeReview(all);
    expect([
      await spared(own, 'ann Master'),
      await spared(own, 'cy in ops'),
      await spared(own, 'bob Viewer'),
      await spared(all, 'ann Master'),
      await spared(all, 'apollo super admin'),
    ]).toEqual(['ownAccess', 'beyondCloser', undefined, 'lastOwner', 'lastSuperAdmin']);
  });

  test('dates what it finds gone no later than itself', async () => {
    const review = await start(ann);
    await core.shell.revokeGrant({ id: (await item(review, 'bob Viewer')).access.grantId });
    core.clock.now = () => ++core.clock.time;
    const { closedAt } = await ann.closeReview(review);
    expect(await item(review, 'bob Viewer')).toMatchObject({ state: 'gone', endedAt: closedAt });
  });

  test('does not leave an app to an owner whose role is about to end', async () => {
    await core.shell.grantRole({ to: { user: 'bob' }, role: 'Master', on: SHOP, expiresAt: core.clock.time + DAY });
    const review = await start(core.admin, { removeUndecided: true });
    await core.admin.closeReview(review);
    expect(await statuses(review)).toMatchObject({ 'ann Master': 'undecided', 'bob Master': 'removed' });
  });

  test('never removes the last owner, or the last super admin', async () => {
    await core.grant('bob', 'Master', SHOP);
    await core.grant({ group: 'ops' }, 'Master', { app: 'pay' });
    const review = await start(core.admin, { on: {}, removeUndecided: true });
    await core.shell.closeReview(review);
    expect(await labels(core.admin, review, { of: 'all', state: 'undecided' })).toEqual([
      'apollo super admin',
      'bob Master',
      'cy in ops',
      'ops Master',
    ]);
  });
});

test.each([
  [{ name: ' ' }, 'emptyText'],
  [{ dueAt: 1 }, 'reviewDateOutOfRange'],
  [{ dueAt: 9e12 }, 'reviewDateOutOfRange'],
  [{ repeatMonths: 0 }, 'repeatOutOfRange'],
  [{ on: { env: 'PRO' } }, 'reviewScopeTooWide'],
  [{ on: { app: 'shpo' } }, 'nothingToReview'],
  [{ on: { _portal: 'none' } }, 'nothingToReview'],
])('a start with %j is refused as %s', async (terms, reason) => {
  expect(await reasonOf(start(core.admin, terms))).toBe(reason);
});

test("a large review's progress counts what is gone at the next sweep", async () => {
  const userIds = numbered('user', 1000);
  await core.addPeople(userIds);
  await core.shell.addGroupMembers({ group: 'ops', userIds });
  const review = await start(ann);
  await core.shell.removeGroupMembers({ group: 'ops', userIds: ['cy'] });
  core.clock.advance(5 * 60_000);
  await sweep();
  expect(await ann.readReviewProgress(review)).toMatchObject({ pending: 1003, gone: 1 });
});

test('one app has room for 20 open reviews', async () => {
  await core.grant('bob', 'Viewer', { ...SHOP, env: 'PRO' });
  for (const name of numbered('R', 20)) await start(ann, { name });
  const more = [{ name: 'R0' }, { on: { ...SHOP, env: 'PRO' } }, { on: {} }].map((it) =>
    reasonOf(start(core.shell, it)),
  );
  expect([await reasonOf(start(ann, { name: 'R0' })), ...(await Promise.all(more))]).toEqual([
    'OK',
    'tooManyReviews',
    'tooManyReviews',
    'OK',
  ]);
});

test('removing a super admin whom the settings name makes a task', async () => {
  await openCoreForTest({ superAdmins: 'root' });
  const root = await core.newUser('root');
  const review = await start(core.admin, { on: {} });
  expect([
    (await decide(core.admin, review, 'root super admin', false)).status,
    (await root.getMe()).isSuperAdmin,
  ]).toEqual(['task', true]);
});

test('in strict mode a token and an old session review as they revoke', async () => {
  await openCoreForTest({ strict: true, publicUrl: 'https://login.initech.test' });
  await core.addPeople(['bob', 'cy']);
  for (const userId of ['bob', 'cy']) await core.grant(userId, 'Viewer', SHOP);
  await core.shell.setPasswordByLink({
    ...(await core.shell.inviteUser({ userId: 'ann', home: HOME })),
    password: PASSWORD,
  });
  await core.grant('ann', 'Master', SHOP);
  const session = await core.signIn('ann');
  const token = await core.tokenOf(session);
  core.clock.advance(DAY / 4);
  const review = await start(token);
  await decide(token, review, 'bob Viewer', false);
  await decide(session, review, 'cy Viewer', false);
  expect((await token.closeReview(review)).counts).toMatchObject({ removed: 2 });
});
