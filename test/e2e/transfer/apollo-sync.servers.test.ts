import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { unavailable } from '../../../domain/errors.ts';
import { runCli, spawnCli } from '../../support/cli.ts';
import { openTestCore } from '../../support/core.ts';
import { eventually } from '../../support/eventually.ts';
import { atEnd, ownFolder } from '../../support/running.ts';
import { startMariaDb } from './mariadb.js';
import { runningPortal } from './running-portal.ts';
import { contentsOf } from './stores.ts';

const MODIFY = 'ModifyNamespace+shop+application';
const OWNERS = ['Master+shop', MODIFY, 'ReleaseNamespace+shop+application'];
const MODIFY_IN_PRO = [`${MODIFY}+PRO`, 'ModifyNamespacesInCluster+shop+PRO+default'];
const NOTHING = { register: 0, adopt: 0, revoke: 0, end: 0, add: 0 };
const HOUR_MS = 3_600_000;

let mariadb;
let core;
let portal;
beforeAll(async () => {
  mariadb = await startMariaDb();
}, 180_000);
afterAll(() => mariadb?.stop());

/** Ann owns shop. Bob and Cy hold nothing. */
async function setUp({ major = 2, settings = {}, before = async () => {}, isImported = true } = {}) {
  core = await openTestCore(settings);
  atEnd(core.close);
  portal = await runningPortal(mariadb, major);
  for (const name of ['ann', 'bob', 'cy']) await portal.user(name);
  await portal.createApp('shop', 'ann');
  await before();
  if (isImported) await core.shell.importApollo({ url: portal.url });
}

const sync = (options = {}) => core.shell.syncApollo({ url: portal.url, ...options });
const grant = (to, role, on, more = {}) => core.shell.grantRole({ to, role, on, ...more });
const namesIn = (remarks, message) => remarks.filter((it) => message.test(it.message)).flatMap((it) => it.names);
const grantsOf = async (name) => (await contentsOf(core)).grants.filter(({ subject }) => subject.name === name);
const revokeAllOf = async (name) => {
  for (const { id } of await grantsOf(name)) await core.shell.revokeGrant({ id });
};
const forgetTheAuditLog = () => core.deps.audit.removeBefore(Infinity);
async function group(name, userIds) {
  await core.shell.createGroup({ name });
  await core.shell.addGroupMembers({ group: name, userIds });
}

describe.each([1, 2])('schema %i', (major) => {
  test('a group on an env becomes rows, which follow its members and new namespaces; a second run changes nothing', async () => {
    await setUp({ major });
    const imported = await portal.rows();
    expect((await sync()).counts).toEqual({ ...NOTHING, keep: 3 });
    await group('ops', ['bob', 'cy']);
    await grant({ group: 'ops' }, 'ModifyNamespace', { app: 'shop', env: 'prod' });
    const before = await contentsOf(core);
    const dry = await sync({ dryRun: true });
    expect([await portal.rows(), await contentsOf(core)]).toEqual([imported, before]);
    expect(await sync()).toEqual({ ...dry, applied: true });
    expect(await portal.rolesOf('bob')).toEqual(MODIFY_IN_PRO);

    await portal.createNamespace('shop', 'db', 'ann');
    await core.shell.removeGroupMembers({ group: 'ops', userIds: ['cy'] });
    expect((await sync()).counts).toMatchObject({ adopt: 2, end: 2, add: 1 });
    expect([await portal.rolesOf('bob'), await portal.rolesOf('cy')]).toEqual([
      [...MODIFY_IN_PRO, 'ModifyNamespace+shop+db+PRO'].sort(),
      [],
    ]);
    const ended = (await portal.rows()).filter(({ UserId }) => UserId === 'cy');
    expect(ended.map((row) => row.IsDeleted[0])).toEqual([1, 1]);
    if (major > 1) expect(Math.abs(ended[0].DeletedAt - Date.now())).toBeLessThan(60_000);

    const settled = [await portal.rows(), await contentsOf(core)];
    expect((await sync()).counts).toMatchObject(NOTHING);
    expect([await portal.rows(), await contentsOf(core)]).toEqual(settled);
  });
});

test('expired grants, and disabled or deleted people, lose their rows, those with no equal here too', async () => {
  await setUp({ before: () => portal.give('ann', 'ManageAppMaster+shop') });
  await grant({ user: 'bob' }, 'Master', {}, { expiresAt: core.clock.time + HOUR_MS });
  await grant({ user: 'cy' }, 'Master', { app: 'shop' });
  await sync();
  expect([await portal.rolesOf('bob'), await portal.rolesOf('ann')]).toEqual([
    ['Master+shop'],
    ['ManageAppMaster+shop', ...OWNERS],
  ]);
  core.clock.advance(HOUR_MS);
  await core.shell.deleteUser({ userId: 'cy' });
  await sync();
  await core.shell.setUserEnabled({ userId: 'ann', enabled: false });
  await sync();
  expect(await Promise.all(['ann', 'bob', 'cy'].map(portal.rolesOf))).toEqual([[], [], []]);
  await core.shell.setUserEnabled({ userId: 'ann', enabled: true });
  await sync();
  expect(await portal.rolesOf('ann')).toEqual(OWNERS);
});

describe('it never widens', () => {
  test('what Apollo can not express is left out and named', async () => {
    await setUp({ before: () => portal.setting('superAdmin', 'apollo,cy') });
    await core.shell.revokeAuthority({ userId: 'cy', authority: 'ROLE_super_admin' });
    await core.shell.grantAuthority({ userId: 'bob', authority: 'ROLE_super_admin' });
    await core.shell.createService({ name: 'bot' });
    await grant({ service: 'bot' }, 'Master', { app: 'shop' });
    await grant({ user: 'bob' }, 'Viewer', { app: 'shop' });
    await grant({ user: 'bob' }, 'Master', { app: 'shop', env: 'DEV' });
    await grant({ user: 'bob' }, 'ModifyNamespace', {
      app: 'shop',
      env: 'PRO',
      cluster: 'default',
      namespace: 'application',
    });
    await grant({ user: 'bob' }, 'ModifyNamespace', { app: 'shop', namespace: 'Application' });
    const { counts, leftOut, attention } = await sync();
    expect(counts).toMatchObject(NOTHING);
    expect(leftOut.map(({ message }) => message).sort()).toEqual(
      [
        'no Master of a part',
        'no role for one namespace in one cluster',
        'no role within it yet',
        'no such role',
        "a service's",
        'a super admin here',
      ].map(expect.stringContaining),
    );
    expect(namesIn(attention, /superAdmin lists/)).toEqual(['cy']);
  });

  test('two people whom Apollo takes for one get only what both hold', async () => {
    await setUp();
    for (const name of ['José', 'jose']) await core.newUser(name);
    await grant({ user: 'José' }, 'Master', { app: 'shop' });
    for (const user of ['José', 'jose']) await grant({ user }, 'ModifyNamespace', { app: 'shop', env: 'PRO' });
    expect(namesIn((await sync()).leftOut, /takes their name for/)).toEqual(['José: Master+shop']);
    expect(await portal.rolesOf('jose')).toEqual(MODIFY_IN_PRO);
    await portal.give('JOSÈ', MODIFY);
    expect((await sync()).counts).toMatchObject({ adopt: 0, end: 1 });
    await core.shell.setUserEnabled({ userId: 'jose', enabled: false });
    await sync();
    expect(await portal.rolesOf('jose')).toEqual([]);
    await core.shell.deleteUser({ userId: 'jose' });
    await sync();
    expect(await portal.rolesOf('José')).toContain('Master+shop');
  });

  test("a name stays text, and one that the table can not hold stops nobody else's rows", async () => {
    await setUp();
    await portal.sql('ALTER TABLE $.UserRole MODIFY UserId varchar(128) CHARACTER SET utf8mb3');
    const names = ["o'neil\\", '王芳', '𠮷田'];
    for (const user of names) {
      await core.newUser(user);
      await grant({ user }, 'Master', { app: 'shop' });
    }
    expect(namesIn((await sync()).leftOut, /can not hold/)).toEqual(['𠮷田: Master+shop']);
    expect((await portal.rows()).slice(3).map(({ UserId }) => UserId)).toEqual(names.slice(0, 2));
  });

  test("a stranger's app of the same name is left alone on both sides, until --merge", async () => {
    await setUp();
    await core.shell.registerResource({ scope: { app: 'wiki' }, owner: 'bob' });
    await portal.createApp('wiki', 'cy');
    const report = await sync();
    expect([report.counts, namesIn(report.leftOut, /--merge/)]).toMatchObject([NOTHING, ['wiki']]);
    expect((await sync({ merge: true })).counts).toMatchObject({ adopt: 3, add: 3 });
    expect((await sync()).leftOut.filter(({ kind }) => kind === 'apps')).toEqual([]);
  });

  test('whoever registers the name of an app that was deleted here gains nothing in Apollo', async () => {
    await setUp();
    await portal.sql('DELETE FROM $.UserRole');
    await core.shell.deleteResource({ scope: { app: 'shop' } });
    core.clock.advance(5000);
    await core.shell.registerResource({ scope: { app: 'shop' }, owner: 'bob' });
    expect([namesIn((await sync()).leftOut, /--merge/), await portal.rolesOf('bob')]).toEqual([['shop'], []]);
  });

  test("an app that had grants before Apollo had it is a stranger's, and one that got them since is not", async () => {
    await setUp();
    await grant({ user: 'bob' }, 'Master', { app: 'wiki' });
    await sync();
    for (const app of ['wiki', 'pay']) await portal.createApp(app, 'cy');
    await grant({ user: 'bob' }, 'Master', { app: 'pay' });
    expect([namesIn((await sync()).leftOut, /--merge/), await portal.rolesOf('bob')]).toEqual([
      ['wiki'],
      ['Master+pay'],
    ]);
    jest.spyOn(core.deps.grants, 'insert').mockRejectedValueOnce(unavailable('Down.'));
    await expect(sync({ merge: true })).rejects.toThrow('Down.');
    expect((await sync({ merge: true })).counts).toMatchObject({ adopt: 3, end: 0, add: 1 });
  });

  test("a new account does not inherit its namesake's rows in an app that was left alone", async () => {
    await setUp();
    await core.shell.registerResource({ scope: { app: 'wiki' }, owner: 'bob' });
    await portal.createApp('wiki', 'cy');
    await core.shell.deleteUser({ userId: 'cy' });
    expect(namesIn((await sync()).attention, /the row stays/)).toContain('cy: Master+wiki');
    await core.newUser('cy');
    await sync({ merge: true });
    expect([await portal.rolesOf('cy'), await grantsOf('cy')]).toEqual([[], []]);
  });

  test('a namespace that is deleted and made again inherits nothing', async () => {
    await setUp();
    await portal.createNamespace('shop', 'db', 'bob');
    await sync();
    core.clock.advance(5000);
    for (const verb of ['Modify', 'Release']) await portal.take('bob', `${verb}Namespace+shop+db`);
    await portal.sql("UPDATE $.Role SET IsDeleted = 1 WHERE RoleName LIKE '%+shop+db%'");
    await portal.createNamespace('shop', 'db', 'cy');
    expect((await sync()).counts).toMatchObject({ revoke: 2, adopt: 2, add: 0 });
    expect((await sync()).counts).toMatchObject(NOTHING);
  });

  test('a second import brings back nothing that was taken away here, unless it may overwrite', async () => {
    await setUp({ before: async () => [await portal.give('bob', MODIFY), await portal.give('cy', MODIFY)] });
    await revokeAllOf('bob');
    await core.shell.deleteUser({ userId: 'cy' });
    const { leftOut } = await core.shell.importApollo({ url: portal.url, keepReads: true, merge: true });
    expect(namesIn(leftOut, /--overwrite/)).toEqual(['cy', `bob: ${MODIFY}`]);
    expect((await sync({ dryRun: true })).counts).toMatchObject({ adopt: 0, end: 2 });
    await core.shell.importApollo({ url: portal.url, overwrite: true });
    expect([await grantsOf('bob'), await grantsOf('cy')]).toMatchObject([[{}], [{}]]);
  });

  test('a second import does not bring back a deleted account that was here before the first', async () => {
    await setUp({ isImported: false });
    for (const name of ['ann', 'bob']) await core.newUser(name);
    core.clock.advance(HOUR_MS);
    await core.shell.importApollo({ url: portal.url });
    // Bob was a namesake, who makes room. Ann is the same person.
    await core.shell.deleteUser({ userId: 'bob' });
    await core.shell.importApollo({ url: portal.url, merge: true });
    await core.shell.deleteUser({ userId: 'ann' });
    const { leftOut } = await core.shell.importApollo({ url: portal.url });
    expect([namesIn(leftOut, /then deleted here/), await grantsOf('ann')]).toEqual([['ann'], []]);
  });

  test('an app that is deleted and made again inherits nothing', async () => {
    await setUp();
    await grant({ user: 'bob' }, 'Master', { app: 'shop' });
    await sync();
    core.clock.advance(1000);
    await portal.deleteApp('shop');
    await portal.createApp('shop', 'cy');
    await sync();
    expect(await Promise.all(['ann', 'bob', 'cy'].map(portal.rolesOf))).toEqual([[], [], OWNERS]);
    expect([await grantsOf('ann'), await grantsOf('bob'), (await sync()).counts]).toMatchObject([[], [], NOTHING]);
  });

  test('an import after a sync does not make its rows into grants', async () => {
    await setUp();
    await group('ops', ['bob']);
    await grant({ group: 'ops' }, 'Master', { app: 'shop' });
    await sync();
    await core.shell.importApollo({ url: portal.url });
    expect(await grantsOf('bob')).toEqual([]);
  });
});

describe('what is done in Apollo', () => {
  test('a role that is given there is adopted, with who gave it, and a new app is registered', async () => {
    await setUp();
    await portal.give('BOB', `${MODIFY}+PRO`);
    await portal.give('nobody-here', MODIFY);
    await portal.createApp('pay', 'cy');
    const report = await sync();
    expect(report.counts).toMatchObject({ register: 1, adopt: 4, end: 1, add: 0 });
    expect(namesIn(report.attention, /means no one person/)).toEqual([`nobody-here: ${MODIFY}`]);
    const { resources, audit } = await contentsOf(core);
    expect(resources).toMatchObject([{ value: 'pay', owner: 'cy' }, { value: 'shop' }]);
    expect(audit.find(({ kind, target }) => kind === 'grant.created' && target === 'bob')).toMatchObject({
      actor: '(apollo)',
      confirmed: true,
      after: {
        role: 'ModifyNamespace',
        scope: { app: 'shop', env: 'PRO', namespace: 'application' },
        inApolloBy: 'a-master',
      },
    });
    await revokeAllOf('bob');
    await forgetTheAuditLog();
    await sync();
    expect([await portal.rolesOf('bob'), await grantsOf('bob')]).toEqual([[], []]);
  });

  test('what a Master by request gives themselves there ends with the request, however late the sync comes', async () => {
    await setUp({ settings: { sessionIdle: '1d' } });
    for (const name of ['dee', 'eve']) {
      const { id } = await (await core.newUser(name)).requestAccess({
        role: 'Master',
        on: { app: 'shop' },
        minutes: 60,
        reason: 'Why',
      });
      await core.shell.decideRequest({ id, approve: true });
    }
    await sync();
    for (const name of ['dee', 'bob']) await portal.give(name, MODIFY, { DataChange_CreatedBy: 'Dee' });
    await sync();
    await portal.give('eve', MODIFY, { DataChange_CreatedBy: 'eve' });
    expect(await portal.rolesOf('dee')).toEqual(['Master+shop', MODIFY]);
    const [lent, adopted] = await grantsOf('dee');
    expect(adopted).toMatchObject({ basisId: lent.id, expiresAt: lent.expiresAt });
    core.clock.advance(2 * HOUR_MS);
    await core.shell.removeExpired({});
    await core.deps.requests.removeBefore(Number.MAX_SAFE_INTEGER);
    await sync();
    expect(await Promise.all(['dee', 'eve', 'bob'].map(portal.rolesOf))).toEqual([[], [], [MODIFY]]);
  });

  test('a row that is committed after a later one is adopted too', async () => {
    await setUp();
    await portal.give('bob', MODIFY, { Id: 50 });
    await sync();
    await portal.give('cy', MODIFY, { Id: 40 });
    expect((await sync()).counts).toMatchObject({ adopt: 1, end: 0 });
  });

  test.each([
    ['this release', true],
    ['the last release, which left no marks', false],
  ])(
    'what was revoked, expired or deleted before the first run stays so, after an import by %s',
    async (_, hasMarks) => {
      await setUp({
        async before() {
          for (const name of ['bob', 'cy']) await portal.give(name, MODIFY);
          await portal.user('dee');
          await portal.give('dee', MODIFY);
          await portal.sql('UPDATE $.UserRole SET DataChange_CreatedTime = NOW() - INTERVAL 1 DAY');
          if (!hasMarks) jest.spyOn(core.deps.bookmarks, 'insert').mockImplementationOnce(async (records) => records);
        },
      });
      await revokeAllOf('bob');
      await grant(
        { user: 'cy' },
        'ModifyNamespace',
        { app: 'shop', namespace: 'application' },
        { expiresAt: core.clock.time + 1000 },
      );
      await core.shell.deleteUser({ userId: 'dee' });
      await core.newUser('dee');
      core.clock.advance(2000);
      await core.shell.removeExpired({});
      await forgetTheAuditLog();
      await portal.give('ann', `${MODIFY}+PRO`, { DataChange_CreatedTime: new Date(Date.now() + HOUR_MS) });
      expect((await sync()).counts).toMatchObject({ adopt: 1, end: 3 });
      expect(await Promise.all(['bob', 'cy', 'dee'].map(portal.rolesOf))).toEqual([[], [], []]);
    },
  );

  test("with no marks, rows whose times are in Java's zone bring nothing back", async () => {
    await setUp({
      async before() {
        for (const name of ['bob', 'cy']) await portal.give(name, MODIFY);
        await portal.sql('UPDATE $.UserRole SET DataChange_CreatedTime = NOW() + INTERVAL 5 HOUR');
        jest.spyOn(core.deps.bookmarks, 'insert').mockImplementationOnce(async (records) => records);
      },
    });
    await grant(
      { user: 'bob' },
      'ModifyNamespace',
      { app: 'shop', namespace: 'application' },
      { expiresAt: core.clock.time + 1000 },
    );
    await core.shell.deleteUser({ userId: 'cy' });
    await core.newUser('cy');
    core.clock.advance(2000);
    await core.shell.removeExpired({});
    expect((await sync()).counts).toMatchObject({ adopt: 0, end: 2 });
  });

  test('a removal that was undone there revokes nothing later', async () => {
    await setUp();
    core.clock.advance(5000);
    await portal.take('ann', MODIFY);
    await portal.give('ann', MODIFY);
    for (const enabled of [true, false, true]) {
      await core.shell.setUserEnabled({ userId: 'ann', enabled });
      await sync();
    }
    expect(await portal.rolesOf('ann')).toEqual(OWNERS);
  });

  test('what was revoked here does not come back when it is given there again', async () => {
    await setUp({ before: () => portal.give('bob', MODIFY) });
    await revokeAllOf('bob');
    await sync();
    await forgetTheAuditLog();
    await portal.give('bob', MODIFY);
    expect(namesIn((await sync()).attention, /has been revoked here/)).toEqual([`bob: ${MODIFY}`]);
    expect(await portal.rolesOf('bob')).toEqual([]);
  });

  test("a removal revokes the person's own grant of that role, and is undone where a wider one stands", async () => {
    await setUp();
    await grant({ user: 'bob' }, 'Master', { app: 'shop' });
    await group('ops', ['cy']);
    await grant({ group: 'ops' }, 'Master', { app: 'shop' });
    await sync();
    core.clock.advance(5000);
    for (const name of ['bob', 'cy']) await portal.take(name, 'Master+shop');
    expect(namesIn((await sync()).attention, /is given again/)).toEqual(['cy: Master+shop']);
    expect([await grantsOf('bob'), await portal.rolesOf('bob'), await portal.rolesOf('cy')]).toEqual([
      [],
      [],
      ['Master+shop'],
    ]);

    core.clock.advance(5000);
    await portal.sql('UPDATE $.UserRole SET DeletedAt = DeletedAt - 5000 WHERE IsDeleted = 1');
    await grant({ user: 'bob' }, 'Master', { app: 'shop' });
    expect((await sync()).counts).toMatchObject({ revoke: 0, add: 1 });
    core.clock.advance(5000);
    await portal.take('bob', 'Master+shop');
    await sync();
    await portal.give('bob', 'Master+shop');
    expect((await sync()).counts).toMatchObject({ adopt: 1, end: 0 });
  });

  test('an app that was deleted here is not registered again, and loses only the rows of a sync', async () => {
    await setUp();
    await grant({ user: 'bob' }, 'Master', {});
    await sync();
    await core.shell.deleteResource({ scope: { app: 'shop' } });
    expect(namesIn((await sync()).leftOut, /no longer registered/)).toEqual(['shop']);
    expect([await portal.rolesOf('ann'), await portal.rolesOf('bob'), await grantsOf('ann')]).toEqual([OWNERS, [], []]);
  });
});

describe('what a leaver does in Apollo', () => {
  const by = (name) => ({ DataChange_CreatedBy: name });
  const LEAVERS = /by someone who may not enter here/;
  const disable = (userId) => core.shell.setUserEnabled({ userId, enabled: false });
  /** Root is a super admin there, and holds no role. */
  const setUpWithRoot = () =>
    setUp({
      async before() {
        for (const name of ['root', 'dee']) await portal.user(name);
        await portal.setting('superAdmin', 'apollo,root');
        await portal.role('CreateApplication+SystemRole');
      },
    });
  const holdings = async (...names) =>
    (await Promise.all(names.map(async (name) => [await portal.rolesOf(name), await grantsOf(name)]))).flat(2);

  test.each([
    ['offboarded', () => core.shell.offboardUser({ userId: 'root' })],
    ['deleted', () => core.shell.deleteUser({ userId: 'root' })],
    [
      "deleted, and taken out of Apollo's setting",
      async () => [await core.shell.deleteUser({ userId: 'root' }), await portal.setting('superAdmin', 'apollo')],
    ],
    [
      'deleted, and their name is used again',
      async () => {
        await core.shell.deleteUser({ userId: 'root' });
        await portal.sql("UPDATE $.UserRole SET DataChange_CreatedTime = NOW() - INTERVAL 2 DAY WHERE UserId = 'cy'");
        await core.newUser('root');
      },
    ],
  ])('what they gave is taken back if they are %s before the sync reads it', async (_, leave) => {
    await setUpWithRoot();
    await portal.give('bob', MODIFY, by('root'));
    await sync();
    for (const role of ['Master+shop', 'ManageAppMaster+shop']) await portal.give('cy', role, by('root'));
    await leave();
    await forgetTheAuditLog();
    expect(namesIn((await sync()).attention, LEAVERS).sort()).toEqual([
      'cy: ManageAppMaster+shop (by root)',
      'cy: Master+shop (by root)',
    ]);
    expect([await holdings('cy'), await portal.rolesOf('bob')]).toEqual([[], [MODIFY]]);
    expect(namesIn((await sync()).attention, LEAVERS)).toEqual([]);
  });

  test('what is given on from there is taken back too, also past a link that has removed itself', async () => {
    await setUpWithRoot();
    await disable('root');
    await portal.give('bob', 'Master+shop', by('root'));
    await portal.give('cy', 'Master+shop', by('bob'));
    await portal.take('bob', 'Master+shop');
    await portal.give('dee', MODIFY, by('cy'));
    await sync();
    expect(await holdings('bob', 'cy', 'dee')).toEqual([]);
    // Given after that run had read the table, and before it ended Cy's row.
    await portal.give('dee', 'Master+shop', by('cy'));
    await sync();
    expect(await holdings('dee')).toEqual([]);
  });

  test('someone who is a Master here keeps their row, and gives as before', async () => {
    await setUpWithRoot();
    await disable('root');
    await portal.give('bob', 'Master+shop', by('root'));
    await portal.give('cy', MODIFY, by('bob'));
    await grant({ user: 'bob' }, 'Master', { app: 'shop' });
    const { counts, attention } = await sync();
    expect([counts, namesIn(attention, LEAVERS)]).toMatchObject([{ adopt: 1, end: 0 }, []]);
  });

  test('an app that they make, or let someone make, is registered and gives nobody a role', async () => {
    await setUpWithRoot();
    await disable('root');
    await portal.createApp('pay', 'bob', by('root'));
    await portal.give('cy', 'CreateApplication+SystemRole', by('root'));
    await portal.createApp('wiki', 'cy', by('cy'));
    // These are most of the rows, and still they do not stop the run.
    expect(await sync()).toMatchObject({ applied: true, counts: { register: 2, adopt: 0, end: 7, keep: 3 } });
    expect(await holdings('bob', 'cy')).toEqual([]);
  });

  test.each(['syncApollo', 'importApollo'])(
    'an app that they let someone make gives no role after %s was cut off either',
    async (useCase) => {
      await setUpWithRoot();
      await disable('root');
      await portal.give('cy', 'CreateApplication+SystemRole', by('root'));
      await portal.createApp('wiki', 'cy', by('cy'));
      const run = () => core.shell[useCase]({ url: portal.url });
      jest.spyOn(core.deps.bookmarks, 'update').mockRejectedValueOnce(unavailable('Down.'));
      await expect(run()).rejects.toThrow('Down.');
      await run();
      expect(await grantsOf('cy')).toEqual([]);
    },
  );

  test.each(['syncApollo', 'importApollo'])(
    'an app that they let someone make again gives no role by %s',
    async (useCase) => {
      await setUpWithRoot();
      await disable('root');
      await portal.give('cy', 'CreateApplication+SystemRole', by('root'));
      await portal.deleteApp('shop');
      await portal.createApp('shop', 'cy', by('cy'));
      await core.shell[useCase]({ url: portal.url });
      expect(await grantsOf('cy')).toEqual([]);
    },
  );

  test('an import too adopts what a Master here gives, though a leaver made their row', async () => {
    await setUpWithRoot();
    await disable('root');
    await group('leads', ['bob']);
    await grant({ group: 'leads' }, 'Master', { app: 'shop' });
    await portal.give('bob', 'Master+shop', by('root'));
    await sync();
    await portal.give('cy', MODIFY, by('bob'));
    await core.shell.importApollo({ url: portal.url });
    await sync();
    expect([await portal.rolesOf('cy'), await grantsOf('bob')]).toEqual([[MODIFY], []]);
  });

  test('a row of theirs that a passing grant calls for is not made to last by a later import', async () => {
    await setUpWithRoot();
    await disable('root');
    await grant({ user: 'bob' }, 'ModifyNamespace', { app: 'shop' }, { expiresAt: core.clock.time + HOUR_MS });
    await portal.give('bob', MODIFY, by('root'));
    await sync();
    await core.shell.importApollo({ url: portal.url });
    core.clock.advance(HOUR_MS);
    await sync();
    expect(await portal.rolesOf('bob')).toEqual([]);
  });

  test('in an app that is left alone it is named, and --merge does not adopt it', async () => {
    await setUpWithRoot();
    await core.shell.registerResource({ scope: { app: 'wiki' }, owner: 'bob' });
    await portal.createApp('wiki', 'cy');
    await portal.give('dee', 'Master+wiki', by('root'));
    await sync();
    await disable('root');
    await portal.give('ann', 'Master+wiki', by('root'));
    expect(namesIn((await sync()).attention, /comes from someone/)).toEqual(['ann: Master+wiki (by root)']);
    await sync({ merge: true });
    expect([await holdings('dee'), await portal.rolesOf('ann')]).toEqual([[], OWNERS]);
  });

  test('a run that is cut off before it ends their rows is finished by the next', async () => {
    await setUpWithRoot();
    await disable('root');
    for (const role of ['Master+shop', 'ManageAppMaster+shop']) await portal.give('bob', role, by('root'));
    await portal.sql("REVOKE UPDATE ON $.UserRole FROM sync@'127.0.0.1'");
    await expect(sync()).rejects.toThrow(/denied/);
    await portal.sql("GRANT UPDATE ON $.UserRole TO sync@'127.0.0.1'");
    await portal.give('cy', MODIFY, by('bob'));
    await sync();
    expect(await holdings('bob', 'cy')).toEqual([]);
  });

  test('a later import takes none of it, and the sync names the consumers', async () => {
    await setUpWithRoot();
    await portal.consumer('old', 'a'.repeat(40), 'ModifyNamespace+shop+db');
    await core.shell.importApollo({ url: portal.url });
    await disable('root');
    await portal.give('bob', 'Master+shop', by('root'));
    await portal.give('cy', MODIFY, by('bob'));
    await portal.insert('ConsumerRole', { ConsumerId: 1, RoleId: await portal.role('Master+pay'), ...by('root') });
    await portal.insert('Consumer', { AppId: 'new', ...by('root') });
    const { leftOut } = await core.shell.importApollo({ url: portal.url, keepReads: true });
    expect(new Set(namesIn(leftOut, LEAVERS))).toEqual(
      new Set(['new', 'bob: Master+shop', `cy: ${MODIFY}`, 'old: Master+pay']),
    );
    expect(namesIn((await sync()).attention, /may know its token/)).toEqual(['new (by root)', 'old (by root)']);
    expect(await holdings('bob', 'cy')).toEqual([]);
  });

  test('the first import keeps what someone gave before they left Apollo', async () => {
    await setUp({
      before: async () => [await portal.user('gone', { Enabled: 0 }), await portal.give('bob', MODIFY, by('gone'))],
    });
    await sync();
    expect(await portal.rolesOf('bob')).toEqual([MODIFY]);
  });

  test("whoever offboards them is told that Apollo's superAdmin names them, until it does not", async () => {
    await setUpWithRoot();
    const isNamed = async (userId) => (await core.shell.describeLeaver({ userId })).isApolloSuperAdmin;
    expect([await isNamed('root'), await isNamed('ann')]).toEqual([true, false]);
    await core.shell.offboardUser({ userId: 'root' });
    expect([namesIn((await sync()).attention, /Take the name out/), await isNamed('root')]).toEqual([['root'], true]);
    await portal.setting('superAdmin', 'apollo');
    expect([namesIn((await sync()).attention, /Take the name out/), await isNamed('root')]).toEqual([[], false]);
  });
});

describe.each([1, 2])("Apollo's Users, in schema %i", (major) => {
  test('a new holder gets a row, and a leaver is out of the picker until they come back', async () => {
    await setUp({ major });
    const long = 'x'.repeat(65);
    for (const user of ['dee', long]) {
      await core.newUser(user, { name: '迪', email: 'dee@example.com' });
      await grant({ user }, 'Master', { app: 'shop' });
    }
    await core.newUser('holds-nothing');
    expect((await sync({ dryRun: true })).users).toEqual({ add: ['dee'], disable: [], enable: [] });
    await sync();
    expect(await portal.sql('SELECT * FROM $.Users WHERE Id > 4')).toMatchObject([
      {
        Username: 'dee',
        Email: 'dee@example.com',
        Password: expect.stringMatching(/^{placeholder}/),
        ...(major > 1 && { UserDisplayName: '迪' }),
      },
    ]);
    for (const userId of ['bob', 'dee']) await core.shell.setUserEnabled({ userId, enabled: false });
    await core.shell.deleteUser({ userId: 'cy' });
    await sync();
    expect(await portal.picker()).toEqual(['ann', 'apollo']);
    for (const userId of ['bob', 'dee']) await core.shell.setUserEnabled({ userId, enabled: true });
    await core.newUser('cy');
    expect(namesIn((await sync()).attention, /password may be someone else's/)).toEqual(['cy']);
    expect(await portal.picker()).toEqual(['ann', 'apollo', 'bob', 'dee']);
    expect((await sync()).users).toEqual({ add: [], disable: [], enable: [] });
  });

  test("with the last release's privileges, the roles are synced and the report says what to grant", async () => {
    await setUp({ major });
    await portal.sql("REVOKE INSERT, UPDATE (Enabled) ON $.Users FROM sync@'127.0.0.1'");
    await core.shell.setUserEnabled({ userId: 'ann', enabled: false });
    expect(namesIn((await sync()).attention, /Grant the database's user/)).toEqual(['ann']);
    expect(await portal.rolesOf('ann')).toEqual([]);
  });
});

test("a store that has never known Apollo's users disables none of them", async () => {
  await setUp({ isImported: false });
  expect(await sync()).toMatchObject({ applied: true });
  expect(await portal.picker()).toEqual(['ann', 'apollo', 'bob', 'cy']);
});

describe('runs', () => {
  test('one that would remove most rows writes nothing, on either side, until it is told to go on', async () => {
    await setUp({ isImported: false, before: () => portal.createApp('pay', 'bob') });
    const cwd = await ownFolder();
    const run = (...flags) => runCli(['sync', 'apollo', portal.url, ...flags], { cwd });
    const rows = await portal.rows();
    expect(await run()).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/end +ann: Master\+shop.*add --force/s),
    });
    expect(await portal.rows()).toEqual(rows);
    expect(JSON.parse((await run('--json', '--dry-run')).stdout)).toMatchObject({
      stopped: true,
      counts: { register: 2 },
    });
    expect(JSON.parse((await run('--json', '--force')).stdout)).toMatchObject({ applied: true, counts: { end: 6 } });
  });

  test.each([
    ['bookmarks', 'update'],
    ['grants', 'insert'],
    ['resources', 'insert'],
  ])('one that is cut short at %s.%s can be repeated', async (port, method) => {
    await setUp();
    await portal.createApp('pay', 'cy');
    await grant({ user: 'bob' }, 'Master', {});
    const works = core.deps[port][method];
    core.deps[port][method] = () => Promise.reject(unavailable('Down.'));
    await expect(sync()).rejects.toThrow('Down.');
    core.deps[port][method] = works;
    await sync();
    expect([await portal.rolesOf('bob'), (await portal.rolesOf('cy')).length, (await grantsOf('cy')).length]).toEqual([
      ['Master+pay', 'Master+shop'],
      3,
      3,
    ]);
  });

  test('an expiry never stops one, however many rows it ends', async () => {
    await setUp();
    await group('ops', ['bob', 'cy']);
    await grant({ group: 'ops' }, 'ModifyNamespace', { app: 'shop' }, { expiresAt: core.clock.time + HOUR_MS });
    const { add } = (await sync()).counts;
    core.clock.advance(HOUR_MS);
    await core.shell.removeExpired({});
    expect([add > 5, await sync()]).toMatchObject([true, { applied: true, counts: { end: add } }]);
  });

  test('a connection that was lost while idle fails the run', async () => {
    await setUp();
    const resources = core.deps.resources;
    const scan = resources.scan.bind(resources);
    resources.scan = async function* () {
      for (const { ID } of await portal.sql("SELECT ID FROM information_schema.PROCESSLIST WHERE USER = 'sync'"))
        await portal.sql(`KILL ${ID}`);
      await sleep(200);
      yield* scan();
    };
    await expect(sync()).rejects.toThrow(/can not be read/);
  });

  test('several at once make each row once, even where no unique key would see to it', async () => {
    await setUp({ major: 1 });
    await grant({ user: 'bob' }, 'ModifyNamespace', { app: 'shop', env: 'PRO' });
    await portal.give('cy', MODIFY);
    const reports = await Promise.all([sync(), sync(), sync()]);
    expect(reports.map(({ counts }) => counts.add + counts.adopt).sort()).toEqual([0, 0, 3]);
    expect(await portal.rolesOf('bob')).toEqual(MODIFY_IN_PRO);
  });

  test('a user who may only read is told so', async () => {
    await setUp();
    await grant({ user: 'bob' }, 'Master', {});
    await portal.sql("REVOKE INSERT, UPDATE ON $.UserRole FROM sync@'127.0.0.1'");
    await expect(sync()).rejects.toThrow(/can not be written: INSERT.* denied/);
  });

  test('a directory is asked about those who hold rows, so that its leavers lose them', async () => {
    let groups = ['ops'];
    const identity = () => groups && { source: 'acme', subjectId: '7', userId: 'dir', groups };
    const source = {
      name: 'acme',
      verifyPassword: async () => identity(),
      recheck: { intervalMs: HOUR_MS, lookUp: async () => identity() },
    };
    await setUp({ settings: { profiles: [source, 'auth'] } });
    await core.signIn('dir');
    await grant({ group: 'acme:ops' }, 'Master', { app: 'shop' });
    await grant({ user: 'dir' }, 'ModifyNamespace', { app: 'shop', env: 'PRO' });
    const rolesAfter = async (next) => {
      groups = next;
      core.clock.advance(HOUR_MS);
      await sync();
      return portal.rolesOf('dir');
    };
    // They hold no row yet, and were in the group when they last signed in.
    expect(await rolesAfter([])).toEqual(MODIFY_IN_PRO);
    expect(await rolesAfter(Array.from({ length: 2001 }, (_, i) => `group-${i}`))).toEqual([]);
    expect([await rolesAfter(['ops']), await rolesAfter([]), await rolesAfter(null)]).toEqual([
      ['Master+shop', ...MODIFY_IN_PRO],
      MODIFY_IN_PRO,
      [],
    ]);
  });
});

test('--watch follows both sides and an expiry, outlasts an outage, and does not run while nothing changes', async () => {
  const store = `sqlite:${await ownFolder()}/gatehouse.db`;
  await setUp({ settings: { store } });
  const target = new URL(portal.url);
  const relay = { isDown: false, connections: 0, sent: '' };
  const server = createServer((client) => {
    if (relay.isDown) return client.destroy();
    relay.connections++;
    const upstream = connect(Number(target.port), '127.0.0.1');
    for (const socket of [client, upstream])
      socket.on('error', () => {}).on('close', () => [client, upstream].map((it) => it.destroy()));
    client.on('data', (chunk) => {
      relay.sent += chunk.toString('latin1');
    });
    client.pipe(upstream).pipe(client);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  atEnd(() => server.close());
  const url = portal.url.replace(`:${target.port}`, `:${server.address().port}`);
  const watch = spawnCli(['sync', 'apollo', url, '--watch', '--store', store]);
  atEnd(() => watch.child.kill('SIGKILL'));
  const until = (check) => eventually(async () => (await check()) ?? true, 30_000);

  await grant({ user: 'bob' }, 'Master', { app: 'shop' }, { expiresAt: Date.now() + 8000 });
  await until(async () => expect(await portal.rolesOf('bob')).toEqual(['Master+shop']));
  await until(async () => expect(await portal.rolesOf('bob')).toEqual([]));

  const polls = relay.connections;
  relay.sent = '';
  await until(() => expect(relay.connections).toBeGreaterThan(polls + 1));
  expect(relay.sent).not.toContain('GET_LOCK');

  relay.isDown = true;
  await portal.give('cy', MODIFY);
  await until(() => expect(watch.output.stderr).toContain('Trying again'));
  await until(() => expect(watch.output.stdout).toMatch(/^Stopped: Apollo's database/m));
  // As during a restore.
  await portal.sql('RENAME TABLE $.Role TO $.Away');
  relay.isDown = false;
  await until(() => expect(watch.output.stdout).toMatch(/^Stopped: .*has no table Role/m));
  await portal.sql('RENAME TABLE $.Away TO $.Role');
  await until(async () => expect(await grantsOf('cy')).toHaveLength(1));
  watch.child.kill('SIGTERM');
  expect(await watch.ended).toMatchObject({ code: 0, stdout: expect.stringContaining(`adopt    cy: ${MODIFY}`) });
}, 120_000);
