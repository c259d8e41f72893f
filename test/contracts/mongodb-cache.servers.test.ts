// What every request reads from MongoDB is cached. No write, crash or order of events may leave a cache behind.
import { jest } from '@jest/globals';
import { Collection, MongoClient } from 'mongodb';
import { openMongoStore } from '../../adapters/stores/mongodb/mongodb-store.ts';
import { Records } from '../../adapters/stores/mongodb/records.ts';
import { eventually } from '../support/eventually.ts';
import { startOwnMongo } from '../support/mongodb.ts';
import { ada, grant, grantsOf, insertAll, readAll, session, token, WRITES } from './cached-reads.ts';
import { aGrant, anAccount, NOW, times } from './records.ts';

const HOUR = 3_600_000;

let mongo;
let client;
let store;
let other;
let commands;
beforeAll(async () => {
  mongo = await startOwnMongo();
});
beforeEach(async () => {
  const url = mongo.url();
  const connect = jest.spyOn(MongoClient.prototype, 'connect');
  store = await openMongoStore(`${url}?monitorCommands=true`, { timeoutMs: 20_000 });
  commands = [];
  for (const each of connect.mock.contexts as MongoClient[])
    each.on('commandStarted', ({ command }) => commands.push(command.find));
  other = await openMongoStore(url, { timeoutMs: 20_000 });
  client = new MongoClient(url);
  jest.spyOn(Date, 'now').mockReturnValue(NOW);
  await insertAll(store);
  await untilCached();
});
afterEach(async () => {
  jest.restoreAllMocks();
  await Promise.all([store, other, client].map((each) => each.close()));
});
afterAll(() => mongo.stop());

async function collectionsRead(read) {
  commands.length = 0;
  await read();
  return [...commands].sort();
}

/** Wrong passwords are never cached. */
const untilCached = () =>
  eventually(async () => `${await collectionsRead(() => readAll(store))}` === 'failures,gatehouse', 20_000);

const changeLog = () => client.db().collection('gatehouse').findOne({ _id: 'changes' });
const findToken = () => store.tokens.findByHash(token.secretHash);

/** Holds back the first call for which `matches` is true, before it is made or after it. */
function holdBack(prototype, method, when, matches = (_target, _args) => true) {
  const original = prototype[method];
  let release;
  let reach;
  const released = new Promise((resolve) => (release = resolve));
  const reached = new Promise((resolve) => (reach = resolve));
  const spy = jest.spyOn(prototype, method).mockImplementation(async function (this: unknown, ...args) {
    if (!matches(this, args)) return original.apply(this, args);
    spy.mockRestore();
    const result = when === 'after' && (await original.apply(this, args));
    reach();
    await released;
    return when === 'after' ? result : original.apply(this, args);
  });
  return { reached, release };
}

test('a session, its account and its grants take one read together, which waiting requests share', async () => {
  const request = async () => [
    await store.sessions.findByHash(session.secretHash),
    await store.users.findByUid(ada.uid),
    await grantsOf(store),
  ];
  const together = async () =>
    expect(await Promise.all(times(20, request))).toEqual(times(20, () => [session, ada, [grant]]));
  expect(await collectionsRead(together)).toEqual(['gatehouse']);
});

describe.each(['the same', 'another'])('the very next read sees what %s instance did:', (writer) => {
  // A sweep takes only what has stopped counting, and another instance's touch only lengthens a session.
  const unannounced = ['sweeping grants', writer === 'another' && 'touching a session'];
  const writes = Object.entries(WRITES).filter(([name]) => !unannounced.includes(name));
  test.each(writes)('%s', async (_, write) => {
    const before = await readAll(store);
    await write(writer === 'another' ? other : store);
    const after = await readAll(store);
    expect(after).not.toEqual(before);
    expect(after).toEqual(await readAll(other));
    expect((await changeLog()).announced).toEqual({});
  });
});

test('a session that another instance has extended does not run out here', async () => {
  await other.sessions.touch(session.id, NOW + 900, NOW + 9000);
  jest.spyOn(Date, 'now').mockReturnValue(NOW + 1000);
  expect(await store.sessions.findByHash(session.secretHash)).toMatchObject({ expiresAt: NOW + 9000 });
});

test('a change to one record leaves the others cached', async () => {
  await other.tokens.remove([token.id]);
  await findToken();
  expect(await collectionsRead(() => readAll(store))).toEqual(['failures', 'gatehouse', 'tokens']);
});

test('an instance that has missed more changes than the log lists forgets everything', async () => {
  await other.tokens.remove([token.id]);
  for (let i = 0; i < 5; i++) await other.grants.insert(times(40, () => aGrant()));
  expect((await changeLog()).recent).not.toContain(`tokens ${token.id}`);
  expect(await findToken()).toBeNull();
});

test('so does one whose database is put back to an earlier state', async () => {
  await Promise.all(['tokens', 'gatehouse'].map((name) => client.db().collection(name).deleteMany({})));
  expect(await findToken()).toBeNull();
});

test('even if as many changes have been made since as were lost', async () => {
  const earlier = await changeLog();
  await other.users.remove('nobody');
  await findToken();
  await client.db().collection('gatehouse').replaceOne({ _id: 'changes' }, earlier);
  await other.tokens.remove([token.id]);
  expect(await findToken()).toBeNull();
});

test('a session that was swept just before it was marked as seen does not live on in the cache', async () => {
  await other.sessions.removeExpired(NOW + 1000);
  await store.sessions.touch(session.id, NOW + 999, NOW + 9000);
  expect(await store.sessions.findByHash(session.secretHash)).toBeNull();
});

test('a change made directly in the database is seen within ten minutes, and the cache then fills again', async () => {
  await client
    .db()
    .collection('grants')
    .updateOne({ _id: grant.id }, { $set: { role: 'Master' } });
  expect(await grantsOf(store)).toEqual([grant]);
  const now = performance.now.bind(performance);
  jest.spyOn(performance, 'now').mockImplementation(() => now() + 10 * 60_000);
  await eventually(async () => (await grantsOf(store))[0].role === 'Master', 10_000);
  await untilCached();
});

test('a bulk change is seen, and the cache fills again after it', async () => {
  const end = holdBack(Collection.prototype, 'updateOne', 'before', (_, [, update]) => update.$unset);
  const removed = other.tokens.remove([...times(200, (i) => `none-${i}`), token.id]);
  await end.reached;
  expect(await findToken()).toBeNull();
  end.release();
  await removed;
  await eventually(
    async () => `${await collectionsRead(() => store.users.findByUid(ada.uid))}` === 'gatehouse',
    20_000,
  );
});

describe('a writer that stops', () => {
  test('before its write leaves the record as it was, and the write is seen whenever it is made', async () => {
    const write = holdBack(Collection.prototype, 'deleteMany', 'before');
    const end = holdBack(Collection.prototype, 'updateOne', 'before', (_, [, update]) => update.$unset);
    const removed = other.tokens.remove([token.id]);
    await write.reached;
    expect([await findToken(), await findToken()]).toEqual([token, token]);

    write.release();
    await end.reached;
    expect(await findToken()).toBeNull();
    end.release();
    await removed;
    expect(await findToken()).toBeNull();
  });

  test('for good keeps its records uncached for an hour', async () => {
    jest.spyOn(Collection.prototype, 'deleteMany').mockRejectedValueOnce(new Error('connection closed'));
    await expect(other.tokens.remove([token.id])).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    await findToken();
    expect(await collectionsRead(findToken)).toContain('tokens');

    jest.spyOn(Date, 'now').mockReturnValue(NOW + HOUR + 1);
    await eventually(async () => `${await collectionsRead(findToken)}` === 'gatehouse');
    expect((await changeLog()).announced).toEqual({});
  });
});

test('a record that is revoked while it is being read is not kept', async () => {
  const bob = anAccount('bob');
  await other.users.insert([bob]);
  const read = holdBack(Records.prototype, 'list', 'after');
  const slow = store.users.findByUid(bob.uid);
  await read.reached;
  await other.users.remove(bob.uid);
  await findToken();
  read.release();

  expect(await slow).toEqual(bob);
  expect(await store.users.findByUid(bob.uid)).toBeNull();
});

test('a request that arrives while the change log is being read waits for a read of its own', async () => {
  const read = holdBack(Collection.prototype, 'findOne', 'after');
  const early = findToken();
  await read.reached;
  await other.tokens.remove([token.id]);
  const late = findToken();
  read.release();
  expect([await early, await late]).toEqual([token, null]);
});

test('a cached grant expires on time', async () => {
  expect([await grantsOf(store, NOW + 999), await grantsOf(store, NOW + 1000)]).toEqual([[grant], []]);
});

test('a subject with too many grants to cache loses none', async () => {
  await other.grants.insert(times(200, (i) => aGrant({ subject: grant.subject, scope: { app: `app${i}` } })));
  const load = holdBack(Records.prototype, 'list', 'after', (_, [, options]) => options?.comment === 'cache');
  for (let i = 0; i < 3; i++) expect(await grantsOf(store)).toEqual([grant]);
  await load.reached;
  load.release();
  for (let i = 0; i < 3; i++) expect(await grantsOf(store)).toEqual([grant]);
});

test('no caller can change what the next one reads', async () => {
  const [account, , , , [held]] = await readAll(store);
  expect(() => account.authorities.push('ROLE_super_admin')).toThrow(TypeError);
  expect(() => delete held.scope.app).toThrow(TypeError);
});
