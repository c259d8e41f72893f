// What every request reads from SQLite is cached. No write, by this connection or another, may leave a cache behind.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { Sqlite } from '../../adapters/stores/sqlite/driver.js';
import { openSqliteStore } from '../../adapters/stores/sqlite/sqlite-store.ts';
import type { Store } from '../../domain/storage/store.ts';
import { ada, family, grant, grantsOf, insertAll, portal, readAll, session, token, WRITES } from './cached-reads.ts';
import { aGrant, NOW, times } from './records.ts';
import { sqlitePaths } from './sqlite-paths.ts';

const newPath = sqlitePaths();
let store: Store;
let other: Store;
beforeEach(async () => {
  const path = newPath();
  [store, other] = [await openSqliteStore(path), await openSqliteStore(path)];
  await insertAll(store);
  // A subject's grants are kept from the second time on.
  await readAll(store);
  await readAll(store);
});
afterEach(async () => {
  jest.restoreAllMocks();
  await Promise.all([store.close(), other.close()]);
});

test('a repeated read asks SQLite only whether anything has changed', async () => {
  const database = new Sqlite(':memory:');
  const statements = Object.getPrototypeOf(database.prepare('SELECT 1'));
  database.close();
  await nextTurn();
  const spies = ['get', 'all'].map((method) => jest.spyOn(statements, method));
  expect(await readAll(store)).toEqual([ada, ada, session, token, [grant], [], [portal], family]);
  const sources = spies.flatMap((spy) => spy.mock.contexts.map((statement: any) => statement.source));
  expect(new Set(sources)).toEqual(new Set(['PRAGMA data_version']));
});

describe.each(['the same', 'another'])('the very next read sees what %s connection did:', (writer) => {
  test.each(Object.entries(WRITES))('%s', async (_, write) => {
    const before = await readAll(store);
    await write(writer === 'another' ? other : store);
    const after = await readAll(store);
    expect(after).not.toEqual(before);
    expect(after).toEqual(await readAll(other));
  });
});

test('a cached grant expires on time', async () => {
  expect(await grantsOf(store, NOW + 999)).toEqual([grant]);
  expect(await grantsOf(store, NOW + 1000)).toEqual([]);
});

test('a subject with too many grants to cache loses none', async () => {
  const subject = grant.subject;
  await store.grants.insert(times(200, (i) => aGrant({ subject, scope: { app: `app${i}` } })));
  for (let i = 0; i < 3; i++) expect(await grantsOf(store)).toEqual([grant]);
});

test('no caller can change what the next one reads', async () => {
  const [account, , , , [held]] = await readAll(store);
  expect(() => (account.authorities as string[]).push('ROLE_super_admin')).toThrow(TypeError);
  expect(() => delete (held.scope as any).app).toThrow(TypeError);
});
