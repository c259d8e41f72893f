import { readFileSync } from 'node:fs';
import { openMemoryStore } from '../../adapters/stores/memory/memory-store.ts';
import { rulesInForce } from '../../application/history/rules.ts';
import { scanned } from '../contracts/contract.ts';
import { ALL, DAY, failOnce, MINUTE, numbered, openAccessCore, SHOP, withPolicyFile } from '../support/access.ts';
import { outcomeOf } from '../support/core.ts';
import { atEnd, ownFolder } from '../support/for-this-test.ts';
import { core, openCoreForTest } from './current-core.ts';

const VIEW = { permission: 'ViewConfig', on: SHOP };

/** Notes the time, and moves on. */
function moment(on = core) {
  on.clock.advance(MINUTE);
  const at = on.clock.time;
  on.clock.advance(MINUTE);
  return at;
}
const could = async (actor, at, userId?) => (await actor.checkAccess({ questions: [VIEW], at, userId }))[0].allowed;
const namesIn = ({ items }) => items.map(({ user }) => user.userId);

describe('in one store', () => {
  beforeEach(() => openCoreForTest({ auditRetention: '30d' }));

  test('it names the grant and the group, though both are gone', async () => {
    await core.addPeople(['ann']);
    await core.shell.createGroup({ name: 'ops' });
    await core.shell.addGroupMembers({ group: 'ops', userIds: ['ann'] });
    const grant = await core.shell.grantRole({ to: { group: 'ops' }, role: 'Viewer', on: SHOP, reason: 'On call' });
    const at = moment();
    await core.shell.deleteGroup({ group: 'ops' });
    await core.shell.deleteUser({ userId: 'ann' });
    expect((await core.shell.whoCan({ ...VIEW, ...ALL, at })).items[0]).toMatchObject({
      user: { userId: 'ann', groups: ['ops'] },
      decision: { grant, reason: expect.stringContaining('through the group ops') },
    });
  });

  test('a time outside it is an error that says so, and a longer retention brings nothing back', async () => {
    const began = core.clock.time;
    await expect(could(core.admin, began - 1)).rejects.toThrow(/^History begins at/);
    await expect(could(core.admin, began + 1)).rejects.toThrow(/is in the future/);
    await core.addPeople(['ann']);
    await core.grant('ann', 'Viewer', SHOP, began + DAY);
    core.clock.advance(30 * DAY);
    await core.shell.removeExpired();
    expect(await could(core.admin, began, 'ann')).toBe(true);
    core.clock.advance(2 * DAY);
    await expect(could(core.admin, began, 'ann')).rejects.toThrow(/^History begins at/);
    await core.shell.removeExpired();
    expect(await scanned(core.deps.history)).toEqual([]);
    Object.assign(core.deps.historyCoverage, { retentionMs: 365 * DAY });
    await expect(could(core.admin, began, 'ann')).rejects.toThrow(/^History begins at/);
  });

  test('it keeps no secret, and a sign-in or a new password adds nothing to it', async () => {
    await core.newUser('ann');
    await core.shell.saveUser({ userId: 'ann', password: 'another lantern in the yard' });
    expect(await scanned(core.deps.history)).toEqual([]);
    await core.shell.deleteUser({ userId: 'ann' });
    expect(JSON.stringify(await scanned(core.deps.history))).toMatch(/^(?!.*\$2[aby]\$).*ann/);
  });

  test('a change that fails after its state was kept alters no answer, and one whose state can not be kept is not made', async () => {
    await core.addPeople(['ann']);
    const { id } = await core.grant('ann', 'Viewer', SHOP);
    const before = moment();
    failOnce(core.deps.grants, 'remove');
    failOnce(core.deps.history, 'insert');
    for (const _ of [1, 2]) expect(await outcomeOf(core.shell.revokeGrant({ id }))).toBe('UNAVAILABLE');
    expect([await could(core.shell, before, 'ann'), await could(core.shell, moment(), 'ann')]).toEqual([true, true]);
  });

  test("nobody looks back at their namesake, or at an earlier app of their app's name", async () => {
    await core.holder('ann', 'Master', SHOP);
    const at = moment();
    await core.shell.deleteUser({ userId: 'ann' });
    const ann = await core.newUser('ann');
    await core.shell.registerResource({ scope: SHOP, owner: 'ann' });
    expect([await could(ann, at), await could(ann, at, 'ann'), await could(core.admin, at, 'ann')]).toEqual([
      false,
      false,
      true,
    ]);
    expect(await outcomeOf(ann.whoCan({ ...VIEW, ...ALL, at }))).toBe('FORBIDDEN');
    expect(await outcomeOf(ann.readAccessReport({ on: SHOP, limit: 1, at }))).toBe('FORBIDDEN');
    expect((await ann.readTimeline({ on: SHOP, from: at, limit: 50 })).items.map(({ endedAt }) => endedAt)).toEqual([
      null,
      null,
      null,
    ]);
    expect(namesIn(await ann.whoCan({ ...VIEW, ...ALL, at: moment() }))).toEqual(['ann', 'apollo']);
  });

  test('a narrowed token is as narrow about the past', async () => {
    const token = await core.tokenOf(await core.holder('ann', 'Viewer', SHOP), { permissions: ['ModifyNamespace'] });
    expect(await could(token, moment())).toBe(false);
  });

  test('pages about the past are whole when hundreds have come and gone', async () => {
    const people = numbered('p', 300).sort();
    await core.addPeople(people);
    await core.shell.createGroup({ name: 'ops' });
    await core.shell.addGroupMembers({ group: 'ops', userIds: people.filter((_, i) => i % 5 === 0) });
    await core.grant({ group: 'ops' }, 'Viewer', SHOP);
    const grants = [];
    for (const userId of people.filter((_, i) => i % 5 > 1)) grants.push(await core.grant(userId, 'Viewer', SHOP));
    const pages = (at?) =>
      Promise.all(
        [false, true].flatMap((partly) =>
          [0, 7, 100, 235].map((offset) => core.shell.whoCan({ ...VIEW, offset, limit: 7, partly, at })),
        ),
      );
    const [then, at] = [await pages(), moment()];
    for (const { id } of grants.filter((_, i) => i % 3 > 0)) await core.shell.revokeGrant({ id });
    for (const userId of people.filter((_, i) => i % 7 === 0)) await core.shell.deleteUser({ userId });
    await core.addPeople(numbered('p0-', 80));
    await core.shell.addGroupMembers({ group: 'ops', userIds: numbered('p0-', 80) });
    expect(await pages(at)).toEqual(then);
  });
});

test('a question about the past is answered by the policy and the super admins of then', async () => {
  const store = `sqlite:${await ownFolder()}/gatehouse.db`;
  const first = await openAccessCore({ store, superAdmins: 'bob' });
  await first.addPeople(['ann', 'bob']);
  await first.grant('ann', 'Viewer', SHOP);
  const at = moment(first);
  await first.close();
  const policy = JSON.parse(readFileSync('adapters/policy/apollo.policy.json', 'utf8'));
  delete policy.roles.Viewer;
  const second = await withPolicyFile(policy, (path) =>
    openAccessCore({ store, policy: path, overrides: { Clock: first.clock } }),
  );
  atEnd(second.close);
  const whoCould = async (time) => namesIn(await second.shell.whoCan({ ...VIEW, ...ALL, at: time }));
  expect([await whoCould(at), await whoCould(moment(first))]).toEqual([['ann', 'apollo', 'bob'], ['apollo']]);
  expect(await second.grantsWhere()).toMatchObject([{ role: 'Viewer', isInert: true }]);
});

test('the time from a backup to its restore is not covered', async () => {
  await openCoreForTest();
  const path = `${await ownFolder()}/backup`;
  await core.shell.backUp({ path });
  const lost = moment();
  const restored = await openAccessCore({ overrides: { Clock: core.clock }, isEmpty: true });
  atEnd(restored.close);
  await expect(could(restored.shell, lost, 'apollo')).rejects.toThrow(/when a server of this release first starts/);
  await restored.shell.restore({ path });
  await expect(could(restored.shell, lost, 'apollo')).rejects.toThrow(/missing from a backup/);
  expect(await could(restored.shell, moment(), 'apollo')).toBe(true);
});

test("a program's own validator is not second-guessed", async () => {
  await openCoreForTest({
    overrides: { PermissionValidator: { decide: async (_, all) => all.map(() => ({ allowed: true })) } },
  });
  expect(await outcomeOf(could(core.admin, core.clock.time))).toBe('UNSUPPORTED');
});

test("nor are a program's own records, which it may change without history hearing of it", async () => {
  await openCoreForTest({ overrides: { GrantRepository: openMemoryStore().grants } });
  expect(await outcomeOf(could(core.admin, core.clock.time))).toBe('UNSUPPORTED');
});

test('a restore brings its history also into a store on which a server has merely started', async () => {
  await openCoreForTest();
  const [at, path] = [moment(), `${await ownFolder()}/backup`];
  await core.shell.backUp({ path });
  const restored = await openAccessCore({ overrides: { Clock: core.clock }, isEmpty: true });
  atEnd(restored.close);
  await restored.deps.historyCoverage.begin(rulesInForce(restored.deps));
  expect((await restored.shell.restore({ path })).skipped).toBe(0);
  expect(await could(restored.shell, at, 'apollo')).toBe(true);
});

test('of someone who had no account, the answer says just that', async () => {
  await openCoreForTest();
  const questions = [{ permission: 'ViewConfig', on: {} }];
  expect(await core.admin.checkAccess({ userId: 'eve', questions, at: moment() })).toEqual([
    { allowed: false, reason: 'eve may not enter: Gatehouse has no such account.', grant: null },
  ]);
});
