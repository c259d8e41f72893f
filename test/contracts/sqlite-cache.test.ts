// What every request reads from SQLite is cached. No write, by this connection or another, may leave a cache behind.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { jest } from '@jest/globals';
import { Sqlite } from '../../adapters/stores/sqlite/driver.js';
import { openSqliteStore } from '../../adapters/stores/sqlite/sqlite-store.ts';
import { subjectKey } from '../../domain/access/subject.ts';
import type { Store } from '../../domain/store.ts';
import { aGrant, aGroup, anAccount, aSession, aToken, NOW, times } from './records.ts';
import { sqlitePaths } from './sqlite-paths.ts';

const group = aGroup();
const ada = anAccount('Ada', { groups: [{ uid: group.uid, name: group.name }] });
const [session, token, grant] = [aSession({ userUid: ada.uid }), aToken(), aGrant({ expiresAt: NOW + 1000 })];
const GUESSER = { account: 'ada', network: '192.0.2.1' };
const LATER = NOW + 5000;

const grantsOf = (store: Store, now = NOW) =>
  store.grants.findCandidates([subjectKey(grant.subject)], ['app=shop'], now);
const readAll = (store: Store) =>
  Promise.all([
    store.users.findByUid(ada.uid),
    store.users.findByUserId('ADA'),
    store.sessions.findByHash(session.secretHash),
    store.tokens.findByHash(token.secretHash),
    grantsOf(store),
    store.failures.read([GUESSER], NOW),
  ]);

const WRITES: Record<string, (store: Store) => Promise<unknown>> = {
  'disabling an account': ({ users }) => users.update({ ...ada, enabled: false, version: 1 }),
  'deleting an account': ({ users }) => users.remove(ada.uid),
  'revoking an authority': ({ authorities }) => authorities.revoke(ada.uid, 'ROLE_user'),
  'leaving a group': ({ memberships }) => memberships.remove(group.uid, [ada.uid]),
  'emptying a group': ({ memberships }) => memberships.removeAll(group.uid),
  'touching a session': ({ sessions }) => sessions.touch(session.id, LATER, LATER),
  'ending a session': ({ sessions }) => sessions.remove(session.id),
  'ending an epoch': ({ sessions }) => sessions.removeBeforeEpoch(ada.uid, 1, null),
  'trimming sessions': ({ sessions }) => sessions.trim(ada.uid, 0),
  'revoking a token': ({ tokens }) => tokens.remove([token.id]),
  'rotating a token': ({ tokens }) => tokens.rotate(token.id, token.secretHash, { ...token, secretHash: 'new' }),
  'adding a grant': ({ grants }) => grants.insert([aGrant({ subject: grant.subject, role: 'Master' })]),
  'shortening a grant': ({ grants }) => grants.setExpiry(grant.id, NOW),
  'revoking a grant': ({ grants }) => grants.remove([grant.id]),
  'counting a failure': ({ failures }) => failures.add(GUESSER, NOW, 1000),
  'sweeping grants': ({ grants }) => grants.removeExpired(LATER),
};

const newPath = sqlitePaths();
let store: Store;
let other: Store;
beforeEach(async () => {
  const path = newPath();
  [store, other] = [await openSqliteStore(path), await openSqliteStore(path)];
  await Promise.all([
    store.users.insert([ada]),
    store.sessions.insert(session),
    store.tokens.insert([token]),
    store.grants.insert([grant]),
  ]);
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
  expect(await readAll(store)).toEqual([ada, ada, session, token, [grant], []]);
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
