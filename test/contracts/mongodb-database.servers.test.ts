import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { jest } from '@jest/globals';
import { type CommandStartedEvent, type Db, MongoClient } from 'mongodb';
import { ChangeLog } from '../../adapters/stores/mongodb/change-log.ts';
import { OWN_COLLECTION } from '../../adapters/stores/mongodb/database.ts';
import { openMongoStore } from '../../adapters/stores/mongodb/mongodb-store.ts';
import { Records } from '../../adapters/stores/mongodb/records.ts';
import { candidateAttributes } from '../../domain/access/scope-keys.ts';
import { personMention } from '../../domain/audit/mentions.ts';
import type { Store } from '../../domain/storage/store.ts';
import { subjectKey } from '../../domain/subject.ts';
import { eventually } from '../support/eventually.ts';
import { type OwnMongo, startOwnMongo } from '../support/mongodb.ts';
import { freePort } from '../support/processes.ts';
import { expectOneWinner } from './contract.ts';
import { aGrant, anAccount, anEntry, aSession, aSubject, NOW, times } from './records.ts';

let mongo: OwnMongo;
const opened: { close(): Promise<void> }[] = [];
beforeAll(async () => {
  mongo = await startOwnMongo();
});
afterEach(async () => {
  jest.restoreAllMocks();
  mongo.thaw();
  await Promise.all(opened.splice(0).map((each) => each.close()));
});
afterAll(() => mongo.stop());

async function open(url: string, timeoutMs = 20_000): Promise<Store> {
  const store = await openMongoStore(url, { timeoutMs });
  opened.push(store);
  return store;
}

function databaseAt(url: string): Db {
  const client = new MongoClient(url);
  opened.push(client);
  return client.db();
}

describe('opening', () => {
  test('several instances open an empty database at once, and share its unique keys', async () => {
    const url = mongo.url();
    const stores = await Promise.all(times(4, () => open(url)));
    await expectOneWinner(async (i) => (await stores[i % 4].users.insert([anAccount('apollo')])).length);
  });

  test('the database is gatehouse unless the URL names one', async () => {
    const ada = anAccount();
    await (await open(`mongodb://127.0.0.1:${mongo.port}`)).users.insert([ada]);
    for (const path of ['', '?appName=x', 'gatehouse']) {
      expect(await (await open(mongo.url(path))).users.findByUid(ada.uid)).toEqual(ada);
    }
    expect(await (await open(mongo.url('test'))).users.isEmpty()).toBe(true);
  });

  test('an indexing of old audit entries that was cut off is done again, also by two instances at once', async () => {
    const url = mongo.url();
    await (await open(url)).audit.insert(times(3, () => anEntry()));
    const database = databaseAt(url);
    await database.collection('audit').updateMany({}, { $set: { mentions: [] } });
    await database.collection<{ _id: string }>(OWN_COLLECTION).deleteOne({ _id: 'auditMentions 2' });
    jest.spyOn(Records.prototype, 'updateUnannounced').mockRejectedValueOnce(new Error('Cut off'));
    await expect(open(url)).rejects.toThrow('Cut off');
    for (const { audit } of await Promise.all([open(url), open(url)]))
      expect(await audit.count({ mentions: [personMention('ada')] })).toBe(3);
  });

  test('refuses a newer format', async () => {
    const url = mongo.url();
    await open(url);
    const { modifiedCount } = await databaseAt(url)
      .collection('gatehouse')
      .updateOne({ version: 3 }, { $inc: { version: 1 } });
    expect(modifiedCount).toBe(1);
    await expect(open(url)).rejects.toThrow(/format version 4.*up to version 3. Upgrade/);
  });

  test('waits for a missing index for longer than the time-out, says so, and so does a second instance', async () => {
    const url = mongo.url();
    const db = databaseAt(url);
    await (await open(url)).grants.insert([aGrant()]);
    await db.collection('grants').dropIndex('subjectKey_1_anchor_1_scopeKey_1_role_1');
    const hangBuilds = (mode) => db.admin().command({ configureFailPoint: 'hangAfterStartingIndexBuild', mode });
    const said = [];
    const start = async () =>
      opened[opened.push(await openMongoStore(url, { timeoutMs: 1000, progress: (it) => said.push(it) })) - 1];

    await hangBuilds('alwaysOn');
    const first = start();
    await eventually(async () => (await db.collection('grants').indexes()).some(({ unique }) => unique));
    const second = start();
    const early = await Promise.race([first, second, sleep(3000, 'waiting')]).finally(() => hangBuilds('off'));

    expect([early, said]).toEqual([
      'waiting',
      times(2, () => expect.stringContaining('indexes of the MongoDB collection "grants"')),
    ]);
    for (const store of await Promise.all([first, second]))
      expect(await (store as Store).grants.findCandidates(['x'], [''], NOW)).toEqual([]);
  });

  test("refuses another program's database, and leaves it as it was", async () => {
    const url = mongo.url();
    const db = databaseAt(url);
    await db.collection('users').insertOne({ name: 'theirs' });
    await expect(open(url)).rejects.toThrow('is not a Gatehouse database');
    expect(await db.listCollections().toArray()).toMatchObject([{ name: 'users' }]);
  });

  test.each([
    ['no server', 'UNAVAILABLE', 'mongodb://me:hunter2@127.0.0.1:FREE/db'],
    ['a wrong password', 'UNAVAILABLE', 'mongodb://me:hunter2@127.0.0.1:PORT/db'],
    ['an unknown option', 'BAD_USER_INPUT', 'mongodb://me:hunter2@127.0.0.1:PORT/db?nonsense=1'],
    ['a bad port', 'BAD_USER_INPUT', 'mongodb://me:hunter2@127.0.0.1:port/db'],
    ['no host', 'BAD_USER_INPUT', 'mongodb://me:hunter2@/db'],
    ['a bare @', 'BAD_USER_INPUT', 'mongodb://me:x@hunter2@127.0.0.1:PORT/db'],
    ['a bare /', 'BAD_USER_INPUT', 'mongodb://me:hunter2/x@127.0.0.1:PORT/db'],
    ['a bare %', 'BAD_USER_INPUT', 'mongodb://me:hunter2%@127.0.0.1:PORT/db'],
  ])('with %s the error does not hold the password', async (_, code, pattern) => {
    const url = pattern.replace('FREE', `${await freePort()}`).replace('PORT', `${mongo.port}`);
    const error = await open(url, 500).catch((thrown) => thrown);
    expect(error).toMatchObject({ code });
    expect(inspect(error, { depth: null })).not.toContain('hunter2');
  });
});

describe('commands', () => {
  async function openWatched(options = '') {
    const connect = jest.spyOn(MongoClient.prototype, 'connect');
    const store = await open(`${mongo.url()}?monitorCommands=true${options}`);
    // The first look-up also reads the change log.
    const readLog = jest.spyOn(ChangeLog.prototype, 'read');
    await store.users.findByUid('nobody');
    await eventually(async () => readLog.mock.results[0]?.value);
    const commands: CommandStartedEvent[] = [];
    for (const client of connect.mock.contexts as MongoClient[])
      client.on('commandStarted', (event) => commands.push(event));
    return { store, commands };
  }

  test('uncached, a session, its user and hundreds of grants take one round trip each', async () => {
    const { store, commands } = await openWatched();
    const [session, ada, subject] = [aSession(), anAccount(), aSubject()];
    await store.sessions.insert(session);
    await store.users.insert([ada]);
    await store.grants.insert(times(300, (i) => aGrant({ subject, scope: { app: `${i}` } })));
    commands.length = 0;
    expect(await store.sessions.findByHash(session.secretHash)).toEqual(session);
    expect(await store.users.findByUid(ada.uid)).toEqual(ada);
    const firstAttributes = times(1000, (i) => `app=${i}`);
    expect(await store.grants.findCandidates([subjectKey(subject)], firstAttributes, NOW)).toHaveLength(300);
    expect(commands.map(({ commandName }) => commandName)).toEqual(['find', 'find', 'find']);
  });

  test('look-ups that wait together share a query, and none shares one that was sent before it', async () => {
    const { store, commands } = await openWatched();
    const sessions = times(20, () => aSession());
    for (const session of sessions) await store.sessions.insert(session);
    const find = ({ secretHash }) => store.sessions.findByHash(secretHash);
    commands.length = 0;

    const early = sessions.map(find);
    while (commands.length === 0) await nextTurn();
    const late = [find(sessions[0]), find({ secretHash: 'none' })];

    expect(await Promise.all([...early, ...late])).toEqual([...sessions, sessions[0], null]);
    expect(commands.map(({ command }) => command.filter.secretHash.$in.length)).toEqual([20, 2]);
  });

  test("decisions share a query, and each gets its own subjects' grants", async () => {
    const { store, commands } = await openWatched();
    const grants = times(20, (i) => aGrant({ subject: aSubject(), scope: { app: `${i % 2}`, env: 'PRO' } }));
    await store.grants.insert(grants);
    commands.length = 0;
    const ask = ({ subject, scope }) =>
      store.grants.findCandidates([subjectKey(subject)], candidateAttributes([scope]), NOW, [scope]);
    expect(await Promise.all(grants.map(ask))).toEqual(grants.map((grant) => [grant]));
    expect(commands).toHaveLength(1);
  });

  test('sessions that are due together are marked as seen in one write', async () => {
    const { store, commands } = await openWatched();
    const sessions = times(20, () => aSession());
    for (const session of sessions) await store.sessions.insert(session);
    commands.length = 0;
    await Promise.all(sessions.map(({ id }, i) => store.sessions.touch(id, NOW + i + 1, NOW + 100)));
    expect(commands.map(({ commandName }) => commandName)).toEqual(['update']);
    expect(await store.sessions.findByHash(sessions[19].secretHash)).toMatchObject({ lastSeenAt: NOW + 20 });
  });

  test('reads ask for a majority, whatever the URL says', async () => {
    const { store, commands } = await openWatched('&readConcernLevel=local&readPreference=secondary');
    await Promise.all([store.users.findByUid('x'), store.audit.count({}), store.ping()]);
    expect(commands.map(({ command }) => [command.readConcern, command.maxTimeMS])).toEqual(
      times(3, () => [{ level: 'majority' }, 16_000]),
    );
  });

  test('writes wait for a majority and its journal, whatever the URL says', async () => {
    const { store, commands } = await openWatched('&w=1&journal=false&wtimeoutMS=0');
    const ada = anAccount();
    await store.users.insert([ada]);
    await store.authorities.grant(ada.uid, 'A');
    await store.users.remove(ada.uid);
    await store.flows.take('x', NOW);
    // The two changes to the account are each announced and ended.
    expect(commands.map(({ command }) => command.writeConcern)).toEqual(
      times(8, () => ({ w: 'majority', j: true, wtimeout: 16_000 })),
    );
  });
});

describe('faults', () => {
  test.each([
    ['stopped', () => mongo.halt(), () => mongo.restart()],
    ['silent', () => mongo.freeze(), () => mongo.thaw()],
  ])('a %s server is unavailable, and its data is there when it is back', async (_, fail, mend) => {
    const [store, ada] = [await open(mongo.url(), 2000), anAccount()];
    await store.users.insert([ada]);
    await fail();
    const calls = [
      store.ping(),
      store.users.findByUid(ada.uid),
      store.users.insert([anAccount()]),
      store.grants.findCandidates(['user:x'], [''], NOW),
      store.authorities.grant('x', 'A'),
      store.failures.add({ account: 'a', network: 'n' }, NOW, 1),
    ];
    // Timers fire in the order of their deadlines, so this does not depend on the machine's speed.
    const outcomes = await Promise.race([Promise.allSettled(calls), sleep(2100, 'still waiting')]);
    await mend();
    expect(outcomes).toMatchObject(calls.map(() => ({ reason: { code: 'UNAVAILABLE' } })));
    expect(await eventually(() => store.users.findByUid(ada.uid))).toEqual(ada);
  });

  test('the store can be closed while the server is silent', async () => {
    const store = await openMongoStore(mongo.url(), { timeoutMs: 2000 });
    await mongo.freeze();
    await store.close();
    await expect(store.ping()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  });
});
