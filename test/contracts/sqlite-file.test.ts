import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jest } from '@jest/globals';
import type { Database } from 'better-sqlite3';
import { MENTIONS } from '../../adapters/stores/sqlite/audit-mentions.ts';
import { Sqlite } from '../../adapters/stores/sqlite/driver.js';
import { openSqliteStore } from '../../adapters/stores/sqlite/sqlite-store.ts';
import { personMention } from '../../domain/audit/mentions.ts';
import { REPO_ROOT, startChild } from '../support/processes.ts';
import { scanned } from './contract.ts';
import { ALL, aGrant, anAccount, anEntry, aSession, NOW, times } from './records.ts';
import { sqlitePaths } from './sqlite-paths.ts';

const newPath = sqlitePaths();
const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  jest.restoreAllMocks();
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

function closedLater<T extends { close(): unknown }>(resource: T): T {
  cleanUps.push(() => resource.close());
  return resource;
}

const open = async (path: string, use?) => closedLater(await openSqliteStore(path, use));

/** For the settings that belong to a connection rather than to the file. */
async function openWithConnection(path: string, use?) {
  const pragma = jest.spyOn(Sqlite.prototype, 'pragma');
  const store = await open(path, use);
  return { store, connection: pragma.mock.contexts[0] as Database };
}

describe('opening', () => {
  test('makes the folder, and files that only their owner can read', async () => {
    const path = join(newPath(), 'deep/gatehouse.db');
    await (await open(path)).users.insert([anAccount()]);
    for (const suffix of ['', '-wal', '-shm']) expect(statSync(path + suffix).mode & 0o777).toBe(0o600);
  });

  test('takes over an empty file, and makes it private', async () => {
    const path = newPath();
    writeFileSync(path, '', { mode: 0o644 });
    await open(path);
    expect(statSync(path).mode & 0o777).toBe(0o600);
  });

  test('commits go through the write-ahead log and wait for the disk', async () => {
    const { connection } = await openWithConnection(newPath());
    expect(connection.pragma('journal_mode', { simple: true })).toBe('wal');
    expect(connection.pragma('synchronous', { simple: true })).toBe(2);
  });

  test('marking a session as seen skips the disk wait, but not for a write that shares its commit', async () => {
    const { store, connection } = await openWithConnection(newPath());
    const session = aSession();
    await store.sessions.insert(session);
    const exec = jest.spyOn(connection, 'exec');
    const touch = (later) => store.sessions.touch(session.id, session.lastSeenAt + later, session.expiresAt + later);

    await Promise.all([touch(1), store.users.insert([anAccount()])]);
    expect(exec).not.toHaveBeenCalled();

    await touch(2);
    expect(exec).toHaveBeenCalledWith('PRAGMA synchronous = NORMAL');
    expect(connection.pragma('synchronous', { simple: true })).toBe(2);
  });

  test('close finishes the writes under way, and they are there on reopening', async () => {
    const [path, ada] = [newPath(), anAccount('ada')];
    const store = await openSqliteStore(path);
    await Promise.all([store.users.insert([ada]), store.close()]);
    await expect(store.ping()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    await expect(store.users.remove(ada.uid)).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    const { items } = await (await open(path)).users.search({ keyword: 'da', includeDisabled: false, ...ALL });
    expect(items).toEqual([ada]);
  });

  test('indexes old audit entries whole or not at all, also when two open the file at once', async () => {
    const path = newPath();
    await (await open(path)).audit.insert(times(3, () => anEntry()));
    const file = closedLater(new Sqlite(path));
    // An entry that can not be read, and comes last, cuts the first try off.
    file.exec(`DROP TABLE ${MENTIONS}; CREATE TABLE spare AS SELECT id, data FROM audit ORDER BY id DESC LIMIT 1`);
    file.exec("UPDATE audit SET data = 'null' WHERE id IN (SELECT id FROM spare)");
    await expect(open(path)).rejects.toThrow();
    file.exec('UPDATE audit SET data = (SELECT data FROM spare) WHERE id IN (SELECT id FROM spare)');
    for (const { audit } of await Promise.all([open(path), open(path)]))
      expect(await audit.count({ mentions: [personMention('ada')] })).toBe(3);
  });

  test('refuses a newer format', async () => {
    const path = newPath();
    await (await openSqliteStore(path)).close();
    const database = closedLater(new Sqlite(path));
    expect(database.pragma('user_version', { simple: true })).toBe(3);
    database.pragma('user_version = 4');
    await expect(openSqliteStore(path)).rejects.toThrow(/format version 4.*up to version 3. Upgrade/);
  });

  test.each([
    ['a text file', (path: string) => writeFileSync(path, 'username,password\n'.repeat(100))],
    ["another program's database", (path: string) => new Sqlite(path).exec('CREATE TABLE users (id)').close()],
  ])('refuses %s, and leaves it as it was', async (_, create) => {
    const path = newPath();
    create(path);
    const before = readFileSync(path);
    await expect(openSqliteStore(path)).rejects.toThrow(`${path} is not a Gatehouse database`);
    expect(readFileSync(path)).toEqual(before);
  });

  test('names a path that cannot be opened', async () => {
    const file = newPath();
    writeFileSync(file, '');
    await expect(openSqliteStore(join(file, 'x.db'))).rejects.toThrow(`${file}/x.db can not be opened`);
  });
});

describe('faults', () => {
  test('a write waits for a lock while timers and reads go on', async () => {
    const [path, ada] = [newPath(), anAccount()];
    const store = await open(path);
    const rival = closedLater(new Sqlite(path)).exec('BEGIN IMMEDIATE');
    const write = store.users.insert([ada]);
    await sleep(50);
    expect(await store.users.isEmpty()).toBe(true);
    rival.exec('COMMIT');
    expect(await write).toEqual([ada]);
  });

  test('a lock that stays makes writes unavailable until it goes', async () => {
    const [path, refused, later] = [newPath(), anAccount(), anAccount()];
    const store = await open(path);
    const rival = closedLater(new Sqlite(path)).exec('BEGIN IMMEDIATE');
    await expect(store.users.insert([refused])).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    rival.exec('COMMIT');
    await store.users.insert([later]);
    expect(await scanned(store.users)).toEqual([later]);
  });

  test("a full database keeps whole steps of a server's batch, which can be sent again", async () => {
    const { store, connection } = await openWithConnection(newPath());
    const batch = times(500, () => anAccount());
    connection.pragma('max_page_count = 1');
    await expect(store.users.insert(batch)).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    const { length } = await scanned(store.users);
    connection.pragma('max_page_count = 100000');
    expect(await store.users.insert(batch)).toEqual(batch.slice(length));
    expect((await store.users.search({ keyword: 'id-', includeDisabled: false, ...ALL })).items).toEqual(batch);
  });

  test("a full database refuses a command's whole batch, still reads, and recovers", async () => {
    const { store, connection } = await openWithConnection(newPath(), { isBulk: true });
    const [ada, batch] = [anAccount('ada'), times(500, () => anAccount())];
    await store.users.insert([ada]);
    connection.pragma('max_page_count = 1');
    await expect(store.users.insert(batch)).rejects.toMatchObject({
      code: 'UNAVAILABLE',
      message: expect.stringMatching(/full/),
    });
    expect(await scanned(store.users)).toEqual([ada]);
    connection.pragma('max_page_count = 100000');
    expect(await store.users.insert(batch)).toEqual(batch);
    expect((await store.users.search({ keyword: 'id-', includeDisabled: false, ...ALL })).items).toEqual(batch);
  });
});

describe('several processes', () => {
  test('create one file together, neither duplicate nor lose a write, and keep it through kill -9', async () => {
    const [path, rounds] = [newPath(), 40];
    const script = join(REPO_ROOT, 'test/contracts/sqlite-writer.mjs');
    const writers = times(3, () =>
      startChild(process.execPath, [script], { stdio: ['ignore', 'pipe', 'pipe', 'ipc'] }),
    );
    cleanUps.push(...writers.map((writer) => () => writer.stop('SIGKILL')));
    const answers = () =>
      Promise.all(
        writers.map((writer) =>
          Promise.race([once(writer.process, 'message').then(([answer]) => answer), writer.ended.then(writer.output)]),
        ),
      );
    expect(await answers()).toEqual(['ready', 'ready', 'ready']);
    for (const writer of writers) writer.process.send({ path, rounds });
    expect((await answers()).reduce((sum, created) => sum + created)).toBe(rounds);
    await Promise.all(writers.map((writer) => writer.stop('SIGKILL')));

    const store = await open(path);
    expect((await store.users.search({ keyword: 'user', includeDisabled: false, ...ALL })).items).toHaveLength(rounds);
    expect(await store.failures.read([{ account: 'a', network: 'n' }], NOW)).toMatchObject([{ count: 3 * rounds }]);
  });

  test("one connection's revocation is the other's next read", async () => {
    const [path, grant] = [newPath(), aGrant()];
    const [server, command] = [await open(path), await open(path)];
    await command.grants.insert([grant]);
    expect(await server.grants.findById(grant.id)).toEqual(grant);
    await command.grants.remove([grant.id]);
    expect(await server.grants.findById(grant.id)).toBeNull();
  });
});
