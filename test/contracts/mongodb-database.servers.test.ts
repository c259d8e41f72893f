import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { jest } from '@jest/globals';
import { type CommandStartedEvent, type Db, MongoClient } from 'mongodb';
import { openMongoStore } from '../../adapters/stores/mongodb/mongodb-store.ts';
import { subjectKey } from '../../domain/access/subject.ts';
import type { Store } from '../../domain/store.ts';
import { type OwnMongo, startOwnMongo } from '../support/mongodb.ts';
import { freePort } from '../support/processes.ts';
import { expectOneWinner } from './contract.ts';
import { KEYED_CALLS } from './keyed-calls.ts';
import { aGrant, anAccount, aSession, aSubject, NOW, times } from './records.ts';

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

  test('refuses a newer format', async () => {
    const url = mongo.url();
    await open(url);
    const { modifiedCount } = await databaseAt(url)
      .collection('gatehouse')
      .updateOne({ version: 1 }, { $inc: { version: 1 } });
    expect(modifiedCount).toBe(1);
    await expect(open(url)).rejects.toThrow(/format version 2.*up to version 1. Upgrade/);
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
    const commands: CommandStartedEvent[] = [];
    (connect.mock.contexts[0] as MongoClient).on('commandStarted', (event) => commands.push(event));
    return { store, commands };
  }

  test('a session, its user and hundreds of grants take one round trip each', async () => {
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

  test('each keyed call names the leading field of an index', async () => {
    const { store, commands } = await openWatched();
    for (const [name, call] of Object.entries(KEYED_CALLS)) {
      commands.length = 0;
      await call(store);
      const [{ command, commandName, databaseName }] = commands;
      const query = command.filter ?? command.query ?? (command.updates ?? command.deletes)[0].q;
      const indexes = await databaseAt(mongo.url(databaseName)).collection(command[commandName]).indexes();
      const leading = indexes.map(({ key }) => Object.keys(key)[0]);
      const unindexed = (query.$or ?? [query]).filter((branch: object) => !leading.some((field) => field in branch));
      expect([name, unindexed]).toEqual([name, []]);
    }
  });

  test('writes wait for a majority and its journal, whatever the URL says', async () => {
    const { store, commands } = await openWatched('&w=1&journal=false');
    const ada = anAccount();
    await store.users.insert([ada]);
    await store.authorities.grant(ada.uid, 'A');
    await store.users.remove(ada.uid);
    await store.flows.take('x', NOW);
    expect(commands.map(({ command }) => command.writeConcern)).toEqual(times(4, () => ({ w: 'majority', j: true })));
  });
});

describe('faults', () => {
  async function eventually<T>(call: () => Promise<T>, tries = 20): Promise<T> {
    return call().catch((error) => (tries > 1 ? eventually(call, tries - 1) : Promise.reject(error)));
  }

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
    mongo.freeze();
    await store.close();
    await expect(store.ping()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  });
});
