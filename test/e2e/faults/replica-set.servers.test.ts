// Each fault that a replica set can have, one at a time. The same under load is in fail-over.servers.test.ts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { MongoClient } from 'mongodb';
import { runCli } from '../../support/cli.ts';
import { Client } from '../../support/client.ts';
import { eventually } from '../../support/eventually.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { startReplicaSet } from '../../support/replica-set.ts';
import { atEnd, ownFolder } from '../../support/running.ts';
import { addViewer, serveOn, signInAdmin, statusOf, VERIFY } from './scene.ts';

jest.setTimeout(240_000);

const SETTINGS = { GATEHOUSE_STORE_TIMEOUT: '3s' };

let set;
let server;
let admin;
let primary;
let secondaries;
beforeAll(async () => {
  set = await startReplicaSet();
  server = await serveOn(set.url(), SETTINGS);
  admin = await signInAdmin(server);
});
beforeEach(async () => {
  ({ primary, secondaries } = await set.healthy());
  await eventually(() => admin.data('mutation { revokeGrant(id: "none") }'));
  // One more heartbeat from each member.
  await sleep(1500);
});
afterAll(async () => {
  await server?.stop();
  await set?.stop();
});

/** Until the returned function is called, or the test ends. */
async function withFailPoint(members, name) {
  const turn = (mode) => Promise.all(members.map((member) => member.failPoint(name, mode)));
  await turn('alwaysOn');
  atEnd(() => turn('off'));
  return () => turn('off');
}

const stopReplication = () => withFailPoint(secondaries, 'stopReplProducer');
const cutOff = (member, ...withIt) => {
  set.network.partition(
    [member.pid(), ...withIt],
    secondaries.map((it) => it.pid()),
  );
  atEnd(() => set.network.heal());
};

/** Its writes wait for no other member. */
async function onPrimary(use) {
  const client = new MongoClient(set.directUrl(primary), { w: 1 });
  return use(client.db()).finally(() => client.close());
}

const findOne = (collection, filter, options?) => onPrimary((db) => db.collection(collection).findOne(filter, options));

test('a change that no majority has is never called done, and so cannot come back after a fail-over', async () => {
  const { viewer, grantId } = await addViewer(admin, 'ann');
  const { createToken } = await viewer.data('mutation { createToken(name: "t") { id secret } }');
  await admin.data(
    'mutation { createGroup(name: "ops") { name } addGroupMembers(group: "ops", userIds: ["ann"]) { name } }',
  );
  const leaver = await new Client(server.url).signIn('ann', PASSWORD);
  const stale = new Client(server.url, { cookie: `SESSION=${leaver.cookies.get('SESSION')}` });
  const { id: sessionId } = (await leaver.data('{ sessions { items { id isCurrent } } }')).sessions.items.find(
    (it) => it.isCurrent,
  );
  await addViewer(admin, 'bob');
  const changes = [
    [admin, `revokeGrant(id: "${grantId}")`],
    [admin, `revokeToken(id: "${createToken.id}")`],
    [admin, 'setUserEnabled(userId: "bob", enabled: false) { enabled }'],
    [admin, 'removeGroupMembers(group: "ops", userIds: ["ann"]) { name }'],
    [leaver, 'signOut { redirectTo }'],
    [admin, 'grantRole(to: { user: "ann" }, role: "Viewer", on: { app: "new" }) { id }'],
  ];
  const ask = () =>
    Promise.all(changes.map(async ([client, change]) => (await client.graphql(`mutation { ${change} }`)).status));
  const { uid } = await findOne('users', { userKey: 'ann' });

  // As if each first call had reached the primary, lost its majority there, and got 503.
  const resume = await stopReplication();
  await onPrimary(async (db) => {
    await db.collection('grants').deleteOne({ _id: grantId });
    await db.collection('tokens').deleteOne({ _id: createToken.id });
    await db.collection('users').updateOne({ userKey: 'bob' }, { $set: { enabled: false } });
    await db.collection('users').updateOne({ _id: uid }, { $set: { groups: [] } });
    await db.collection('sessions').deleteOne({ _id: sessionId });
    const given = await db.collection('grants').findOne({ 'subject.name': 'bob' });
    const scope = { scope: '{"app":"new"}', anchor: 'app=new', scopeKey: '["app=new"]', attributes: ['app=new'] };
    const subject = { subject: { kind: 'user', uid, name: 'ann' }, subjectKey: `user:${uid}`, holderKey: 'ann' };
    await db.collection('grants').insertOne({ ...given, _id: 'lost', id: 'lost', ...scope, ...subject });
  });
  expect(await ask()).toEqual(Array(6).fill(503));
  expect([await statusOf(viewer, VERIFY), await statusOf(viewer, VERIFY.replace('shop', 'new'))]).toEqual([200, 403]);

  await primary.kill();
  await resume();
  await set.primaryAmong(secondaries);
  await eventually(async () => (await ask()).every((status) => status === 200));
  await primary.restart();
  await set.healthy();

  const byToken = new Client(server.url, { authorization: `Bearer ${createToken.secret}` });
  const statuses = [
    [viewer, VERIFY],
    [byToken, VERIFY],
    [stale, VERIFY],
    [viewer, VERIFY.replace('shop', 'new')],
  ];
  expect(await Promise.all(statuses.map(([client, path]) => statusOf(client, path)))).toEqual([403, 401, 401, 200]);
  expect(await admin.data('{ bob: user(userId: "bob") { enabled } ann: user(userId: "ann") { groups } }')).toEqual({
    bob: { enabled: false },
    ann: { groups: [] },
  });
});

test('"it is disabled already" is not said while a write that enables it is still on its way', async () => {
  await addViewer(admin, 'cat');
  const disable = () => admin.graphql('mutation { setUserEnabled(userId: "cat", enabled: false) { enabled } }');
  await disable();
  const resume = await stopReplication();
  await onPrimary((db) => db.collection('users').updateOne({ userKey: 'cat' }, { $set: { enabled: true } }));

  expect((await disable()).status).toBe(503);
  await resume();
  await eventually(async () => (await disable()).status === 200);
  expect(await findOne('users', { userKey: 'cat' })).toMatchObject({ enabled: false });
});

test('a new primary whose majority view lags does not allow what was revoked before it', async () => {
  const { viewer, grantId } = await addViewer(admin, 'dan');
  await set.healthy();
  const catchUp = await withFailPoint(secondaries, 'disableSnapshotting');
  await admin.data(`mutation { revokeGrant(id: "${grantId}") }`);
  await primary.command({ replSetStepDown: 10 });
  primary = await set.primaryAmong(secondaries);
  await sleep(2000);

  expect(await findOne('grants', { _id: grantId }, { readConcern: 'majority' })).not.toBeNull();
  expect(await statusOf(viewer, VERIFY)).toBe(503);
  await catchUp();
  await eventually(async () => (await statusOf(viewer, VERIFY)) !== 503);
  expect(await statusOf(viewer, VERIFY)).toBe(403);
});

test.each([
  ['a direct connection to it', 'eve', () => set.directUrl(primary)],
  ['an instance on its side of the cut', 'fay', () => set.url()],
])(
  'when the primary is cut off, %s allows nothing that the others revoke, and is not ready',
  async (_, name, urlOf) => {
    const { viewer, grantId } = await addViewer(admin, name);
    const stranded = await serveOn(urlOf(), SETTINGS);
    atEnd(stranded.stop);
    const there = new Client(stranded.url, { cookie: `SESSION=${viewer.cookies.get('SESSION')}` });
    expect([await statusOf(there, VERIFY), await statusOf(there, '/ready')]).toEqual([200, 200]);

    cutOff(primary, stranded.child.pid);
    await set.primaryAmong(secondaries);
    await eventually(() => admin.data(`mutation { revokeGrant(id: "${grantId}") }`));
    expect(await Promise.all([statusOf(there, VERIFY), statusOf(there, '/ready')])).toEqual([503, 503]);
    await eventually(async () => !(await primary.hello()).isWritablePrimary);
    expect(await Promise.all([statusOf(there, VERIFY), statusOf(there, '/ready')])).toEqual([503, 503]);
    expect(await statusOf(viewer, VERIFY)).toBe(403);
  },
);

test('writes that have had their 503 leave nothing waiting on the server, and reads go on', async () => {
  const hurried = await serveOn(set.url(), { ...SETTINGS, GATEHOUSE_SESSION_IDLE: '20s' });
  atEnd(hurried.stop);
  const { viewer } = await addViewer(await signInAdmin(hurried), 'gus');
  await stopReplication();

  const visitor = new Client(hurried.url);
  const signIns = Array.from({ length: 60 }, (_, i) =>
    statusOf(visitor, '/signin', { form: { username: `x${i}`, password: 'wrong' } }),
  );
  const changes = Array.from(
    { length: 60 },
    async (_, i) => (await admin.graphql(`mutation { createGroup(name: "g${i}") { name } }`)).status,
  );
  await sleep(1000);
  const meanwhile = await statusOf(viewer, VERIFY);
  expect(await Promise.all([...signIns, ...changes])).toEqual(Array(120).fill(503));

  const waiting = async () =>
    (await primary.command({ currentOp: 1, active: true, 'effectiveUsers.user': 'app' })).inprog;
  await eventually(async () => (await waiting()).length === 0, 4000);
  // By now the session is due to be marked as seen, which is a write.
  expect([meanwhile, await statusOf(viewer, VERIFY), await statusOf(visitor, '/ready')]).toEqual([200, 200, 200]);
});

describe('a backup', () => {
  async function backUp(url) {
    const path = join(await ownFolder(), 'backup.jsonl');
    const { code, stdout, stderr } = await runCli(['backup', path, '--store', url], { env: SETTINGS });
    expect([code, stderr.includes('can not')]).toEqual([0, false]);
    expect(readFileSync(path, 'utf8')).toContain('"userId":"apollo"');
    expect((await runCli(['restore', path, '--dry-run'])).stdout).toContain('is a whole backup');
    return stdout + stderr;
  }
  const UNAUDITED = 'its audit log does not show this backup';

  test('is audited when it can be', async () => {
    expect(await backUp(set.url())).not.toContain(UNAUDITED);
  });

  test('is made by a user who may only read', async () => {
    expect(await backUp(set.url('reader'))).toContain(UNAUDITED);
  });

  test('is made while writes cannot reach a majority, and a server starts then too', async () => {
    await stopReplication();
    expect(await backUp(set.url())).toContain(UNAUDITED);
    const late = await serveOn(set.url(), SETTINGS);
    atEnd(late.stop);
    expect(await statusOf(new Client(late.url), '/ready')).toBe(200);
  });

  test('is made from the last member that is up, with a warning, while doctor finds fault', async () => {
    const gone = [primary, secondaries[0]];
    await Promise.all(gone.map((member) => member.kill()));
    atEnd(() => Promise.all(gone.map((member) => member.restart())));
    expect(await backUp(set.url())).toContain('no primary. This reads a secondary');
    expect(await runCli(['doctor', '--store', set.url()], { env: SETTINGS })).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('FAIL store'),
    });
  });
});
