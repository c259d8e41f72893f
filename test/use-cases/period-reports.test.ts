import { jest } from '@jest/globals';
import { ALL, DAY, MINUTE, numbered, SHOP } from '../support/access.ts';
import { enrolApp } from '../support/factors.ts';
import { BILLING, EU, openBilling, POLICY, reasonOf, US } from '../support/portal-policy.ts';
import { core, openCoreForTest } from './current-core.ts';

const HOUR = 60 * MINUTE;
const PRO = { ...SHOP, env: 'PRO' };
const RELEASE = { on: PRO, permission: 'ReleaseNamespace' };

let from;
let owner;
const hours = (time) => time && (time - from) / HOUR;
const linesOf = async (question, actor = core.shell) =>
  (await actor.readAccessReport({ limit: 500, ...question })).lines.filter(({ grant }) => grant);
const spansOf = async (question, actor = core.shell) =>
  (await linesOf({ from, ...question }, actor)).map((it) => [it.holder, hours(it.startedAt), hours(it.endedAt)]);
const join = (actor, ...userIds) => actor.addGroupMembers({ group: 'ops', userIds });
const leave = (...userIds) => core.shell.removeGroupMembers({ group: 'ops', userIds });
const adders = async (question = {}) =>
  (await linesOf({ ...RELEASE, ...question })).map((it) => [it.holder, it.addedBy, hours(it.addedAt)]);

async function reportGroups(userId, outsideGroups) {
  const { accountManager } = core.deps;
  const edit = (account) => ({ ...account, source: 'ldap', outsideGroups });
  await accountManager.change(await accountManager.require(userId), await core.admin.newCall(), edit);
}

describe('in an app', () => {
  beforeEach(async () => {
    await openCoreForTest();
    from = core.clock.time;
    owner = await core.holder('olga', 'Master', SHOP);
    await core.addPeople(['ann', 'bob']);
    await core.shell.createGroup({ name: 'ops' });
    await core.grant({ group: 'ops' }, 'ReleaseNamespace', PRO);
  });

  test('a week has who was lent the role for an hour or in the group for five, and nobody who could not release', async () => {
    const cy = await core.newUser('cy');
    await core.grant('bob', 'Viewer', PRO);
    await core.grant('bob', 'ReleaseNamespace', { ...SHOP, env: 'DEV' });
    core.clock.advance(HOUR);
    const { id } = await cy.requestAccess({ role: 'ReleaseNamespace', on: PRO, minutes: 60, reason: 'Incident' });
    await owner.decideRequest({ id, approve: true });
    await join(core.admin, 'ann');
    core.clock.advance(5 * HOUR);
    await leave('ann');
    core.clock.advance(7 * DAY);
    expect(await spansOf(RELEASE, owner)).toEqual([
      ['ann', 1, 6],
      ['cy', 1, 2],
    ]);
    expect(await spansOf({ ...RELEASE, from: from + 2 * HOUR, to: from + 3 * HOUR })).toEqual([['ann', 2, null]]);
  });

  test('a line breaks while its holder is disabled, and not when they are renamed or join another group', async () => {
    await join(core.admin, 'ann');
    await core.shell.createGroup({ name: 'other' });
    for (const step of [
      () => core.shell.saveUser({ userId: 'ann', name: 'Ann Lee' }),
      () => core.shell.addGroupMembers({ group: 'other', userIds: ['ann'] }),
      () => core.shell.setUserEnabled({ userId: 'ann', enabled: false }),
      () => core.shell.setUserEnabled({ userId: 'ann', enabled: true }),
    ]) {
      core.clock.advance(HOUR);
      await step();
    }
    expect(await spansOf(RELEASE)).toEqual([
      ['ann', 0, 3],
      ['ann', 4, null],
    ]);
  });

  test('each stay in a group names whoever began it, also for an import and an outside group', async () => {
    await core.grant({ group: 'ldap:Release' }, 'ReleaseNamespace', PRO);
    core.clock.advance(HOUR);
    await join(core.admin, 'ann');
    await reportGroups('bob', ['ldap:release']);
    core.clock.advance(HOUR);
    await join(core.shell, 'ann');
    await leave('ann');
    await reportGroups('bob', ['ldap:a', 'ldap:Release']);
    core.clock.advance(HOUR);
    await core.shell.importUsers({ file: Buffer.from('username,groups\nann,ops\ncy,ops\n'), overwrite: true });
    const today = [
      ['ann', '(shell)', 3],
      ['bob', '(ldap)', 1],
      ['cy', '(shell)', 3],
    ];
    expect([await adders(), await adders({ from })]).toEqual([today, [['ann', 'apollo', 1], ...today]]);
  });

  test('a membership of an earlier release is dated from its log, and one that the log does not explain has no name', async () => {
    const { memberships, groups, users, audit, factMigration } = core.deps;
    await core.grant({ group: 'ldap:release' }, 'ReleaseNamespace', PRO);
    core.clock.advance(2 * HOUR);
    await core.addPeople(['reused']);
    const [ops] = await groups.findByNames(['ops']);
    await core.addPeople(['unsure']);
    const accounts = await users.findByUserIds(['ann', 'olga', 'reused', 'unsure']);
    await memberships.add(
      { uid: ops.uid, name: 'ops' },
      accounts.map(({ uid }) => uid),
    );
    const bob = await users.findByUserId('bob');
    await users.update({ ...bob, source: 'ldap', outsideGroups: ['ldap:release'], version: bob.version + 1 });
    const entry = (hour, actor, fields) => ({
      ...{
        id: `${hour}-${actor}`,
        at: from + hour * HOUR,
        actor,
        via: null,
        address: '',
        before: null,
        confirmed: true,
      },
      ...{ kind: 'group.members_added', targetType: 'group', target: 'Ops', ...fields },
    });
    const ofBob = { kind: 'user.updated', targetType: 'user', target: 'bob' };
    await audit.insert([
      entry(0, 'first', { after: { members: ['ann'] } }),
      entry(1, 'second', { after: { members: ['Ann', 'reused'] } }),
      entry(1, 'bob', { ...ofBob, before: { groups: [] }, after: { groups: ['ldap:release'] } }),
      entry(2, 'bob', { ...ofBob, before: { groups: ['ldap:release'] }, after: { groups: ['ldap:release'] } }),
      entry(2, 'crashed', { after: { members: ['unsure'] }, confirmed: false }),
    ]);
    await factMigration.repeatIfDone();
    await factMigration.finished();
    await audit.removeBefore(Infinity);
    expect(await adders()).toEqual([
      ['ann', 'second', 1],
      ['bob', '(ldap)', 1],
      ['olga', null, null],
      ['reused', null, null],
      ['unsure', null, null],
    ]);
  });

  test("only those who manage users or audit see sign-ins and factors, and never a namesake's", async () => {
    await enrolApp(await core.newUser('cy', { email: 'cy@example.com' }), core.clock);
    await join(core.admin, 'cy');
    const seenBy = async (actor) =>
      (await linesOf({ ...RELEASE, from }, actor)).map(({ email, source, signIn }) => [email, source, signIn]);
    const [auditor, checker] = [await core.holder('aud', 'Auditor'), await core.holder('checker', 'CheckAccess')];
    const hidden = [['cy@example.com', 'local', null]];
    expect([await seenBy(auditor), await seenBy(owner), await seenBy(checker)]).toEqual([
      [['cy@example.com', 'local', { lastSignInAt: from, hasSecondFactor: true }]],
      hidden,
      hidden,
    ]);
    core.clock.advance(HOUR);
    await core.shell.deleteUser({ userId: 'cy' });
    await core.newUser('cy', { email: 'other@example.com' });
    expect(await seenBy(auditor)).toEqual(hidden);
  });

  test('a period that can not be answered in full is refused, and one that has yet to end stops now', async () => {
    core.clock.advance(HOUR);
    await core.shell.registerResource({ scope: SHOP, owner: 'olga' });
    core.clock.advance(HOUR);
    await core.deps.historyCoverage.noteRestore(from + HOUR);
    core.clock.advance(HOUR);
    const ask = (question, actor = core.shell) => actor.readAccessReport({ on: SHOP, limit: 1, ...question });
    const later = from + 2 * HOUR;
    const refusals = {
      beforeHistory: { from: from - 1, to: from },
      afterHistory: { from: from + DAY },
      gapInHistory: { from },
      periodBackwards: { from: later, to: from },
      periodWithoutStart: { to: later },
      instantAndPeriod: { at: later, from: later },
      unknownPermission: { from: later, permission: 'Release' },
      portalPermissionMismatch: { from: later, permission: '_enter' },
    };
    for (const [reason, question] of Object.entries(refusals)) expect(await reasonOf(ask(question))).toBe(reason);
    expect(await reasonOf(ask({ from, to: from + HOUR }, owner))).toBe('beforeRegistration');
    expect(await ask({ from: later, to: from + DAY }, owner)).toMatchObject({ from: later, to: core.clock.time });
  });

  test('its reads do not grow with the changes, and it takes fewer people at once where there are too many', async () => {
    const people = numbered('p', 30);
    await core.addPeople(people);
    const { history } = core.deps;
    const list = history.list.bind(history);
    const spy = jest.spyOn(history, 'list');
    const reads = [];
    for (const stays of [people.slice(0, 1), people]) {
      for (const userId of stays) {
        await join(core.shell, userId);
        core.clock.advance(HOUR);
        await leave(userId);
      }
      spy.mockClear();
      await spansOf(RELEASE);
      reads.push(spy.mock.calls.length);
    }
    expect(reads[1]).toBe(reads[0]);
    const whole = await spansOf(RELEASE);
    const holdAtMost = (most) =>
      spy.mockImplementation((tags, at, limit: any, after) => list(tags, at, Math.min(limit, most), after));
    holdAtMost(10);
    expect([whole.length, await spansOf(RELEASE)]).toEqual([31, whole]);
    holdAtMost(2);
    expect(await reasonOf(spansOf(RELEASE))).toBe('periodTooBusy');
  });

  test('the timeline has the memberships of the groups that held the permission, the latest change first', async () => {
    await core.shell.createGroup({ name: 'readers' });
    await core.grant({ group: 'readers' }, 'Viewer', PRO);
    await core.shell.addGroupMembers({ group: 'readers', userIds: ['bob'] });
    core.clock.advance(HOUR);
    await join(core.admin, 'ann', 'bob');
    core.clock.advance(HOUR);
    await leave('bob');
    const drawn = async (question) => {
      const { items, hasMore } = await (await owner.readTimeline({ on: PRO, from, ...ALL, ...question })).memberships();
      return [
        hasMore,
        ...items.map((it) => `${it.userId} ${it.group} ${hours(it.startedAt)}-${hours(it.endedAt)} ${it.addedBy}`),
      ];
    };
    const ofOps = ['bob ops 1-2 apollo', 'ann ops 1-null apollo'];
    expect([await drawn({}), await drawn(RELEASE), await drawn({ limit: 1 })]).toEqual([
      [false, ...ofOps, 'bob readers 0-null (shell)'],
      [false, ...ofOps],
      [true, ofOps[0]],
    ]);
  });
});

test("a portal's permission counts while its policy gave it, and its past permissions and values can be listed", async () => {
  const { shell, clock, grant, save, olga, ann, close } = await openBilling();
  from = clock.time;
  await grant('ann', 'refunder', US);
  await grant('bob', 'clerk', BILLING);
  clock.advance(HOUR);
  await save({ ...POLICY, roles: { ...POLICY.roles, clerk: { permissions: ['view', 'refund'] } } });
  clock.advance(HOUR);
  const dimensions = [{ name: 'region', values: ['eu'] }];
  await save({ dimensions, permissions: ['view'], roles: { clerk: { permissions: ['view'] } } }, { force: true });
  clock.advance(HOUR);
  expect(await spansOf({ on: US, permission: 'refund' }, olga)).toEqual([
    ['ann', 0, 2],
    ['bob', 1, 2],
  ]);
  expect(await spansOf({ on: EU, permission: 'edit' }, olga)).toEqual([['bob', 0, 1]]);
  expect((await shell.readAccessReport({ on: BILLING, permission: 'view', limit: 9 })).lines).toMatchObject([
    { holder: 'bob' },
  ]);
  expect((await olga.readTimeline({ on: US, permission: 'refund', from, limit: 9 })).items).toHaveLength(2);
  const offered = (since) => ann.readVocabulary({ portal: 'Billing', from: since });
  expect([await offered(from), await offered(clock.time)]).toEqual([
    { permissions: ['view', 'refund', 'approve', 'assign', 'edit'], dimensions: POLICY.dimensions },
    { permissions: ['view'], dimensions },
  ]);
  await shell.deletePortal({ name: 'billing' });
  expect(await reasonOf(offered(from))).toBe('beforeRegistration');
  await close();
});

test('someone who has left their directory is in no list for as long as a check denies them', async () => {
  const dee = { source: 'corp', subjectId: 's1', userId: 'dee', groups: [] };
  let isThere = true;
  const find = async () => (isThere ? dee : null);
  await openCoreForTest({
    profiles: ['auth', { name: 'corp', verifyPassword: find, recheck: { intervalMs: MINUTE, lookUp: find } }],
  });
  await core.signIn('dee', 'any');
  await core.grant('dee', 'ReleaseNamespace', PRO);
  from = core.clock.time;
  async function answers(at?) {
    const [{ allowed }] = await core.shell.checkAccess({ userId: 'dee', questions: [RELEASE], at });
    const isListed = async (partly) =>
      (await core.shell.whoCan({ ...RELEASE, ...ALL, at, partly })).items.some(({ user }) => user.userId === 'dee');
    const isReported = (await linesOf({ ...RELEASE, at })).length > 0;
    return { allowed, isReported, isListed: await isListed(false), isListedPartly: await isListed(true) };
  }
  const all = (is) => ({ allowed: is, isReported: is, isListed: is, isListedPartly: is });
  for (const isBack of [false, true]) {
    core.clock.advance(HOUR);
    isThere = isBack;
    expect(await answers()).toEqual(all(isBack));
  }
  core.clock.advance(HOUR);
  expect([await answers(from), await answers(from + HOUR)]).toEqual([all(true), all(false)]);
  expect(await spansOf(RELEASE)).toEqual([
    ['dee', 0, 1],
    ['dee', 2, null],
  ]);
});
