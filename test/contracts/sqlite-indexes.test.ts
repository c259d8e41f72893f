import { jest } from '@jest/globals';
import { MENTIONS } from '../../adapters/stores/sqlite/audit-mentions.ts';
import { Sqlite } from '../../adapters/stores/sqlite/driver.js';
import { openSqliteStore } from '../../adapters/stores/sqlite/sqlite-store.ts';
import type { Store } from '../../domain/storage/store.ts';
import type { Account } from '../../domain/users/account.ts';
import { expectPages, expectSameMembers } from './contract.ts';
import { KEYED_CALLS } from './keyed-calls.ts';
import { ALL, aGrant, anAccount, NOW, times } from './records.ts';
import { sqlitePaths } from './sqlite-paths.ts';

const newPath = sqlitePaths();
let store: Store;
let inspector: Sqlite.Database;
beforeEach(async () => {
  const path = newPath();
  store = await openSqliteStore(path);
  inspector = new Sqlite(path).function('in_time', () => 1);
});
afterEach(async () => {
  inspector.close();
  await store.close();
});

/** The exceptions go through a list that was passed in, or through a subquery, whose own steps have lines too. */
const TABLE_SCAN =
  /^SCAN (?!(json_each|wanted|found|other) VIRTUAL |\(subquery-\d+\)$|each$|grant_segments$)|AUTOMATIC/m;

const explain = (sql: string): string[] =>
  inspector
    .prepare<unknown[], { detail: string }>(`EXPLAIN QUERY PLAN ${sql}`)
    .all(sql.match(/\?/g) ?? [])
    .map(({ detail }) => detail);

/** The query plans of the statements that the call prepares, a step to a line. */
async function planOf(call: (store: Store) => Promise<unknown>): Promise<string> {
  const prepare = jest.spyOn(Sqlite.prototype, 'prepare');
  await call(store);
  const statements = prepare.mock.calls.map(([sql]) => String(sql));
  prepare.mockRestore();
  return statements.flatMap(explain).join('\n');
}

describe('query plans', () => {
  test.each(Object.entries(KEYED_CALLS))('%s scans no table', async (_, call) => {
    const plan = await planOf(call);
    expect(plan).toMatch(/^SEARCH /m);
    expect(plan).not.toMatch(TABLE_SCAN);
  });

  test.each([
    'SELECT id FROM audit WHERE data = ?',
    'SELECT id FROM audit AS found WHERE data = ?',
    'SELECT id FROM (SELECT id, at FROM audit WHERE data = ? LIMIT 9) ORDER BY at',
    `SELECT owner FROM json_each(?) AS wanted, ${MENTIONS} AS other WHERE +other.tag = wanted.value`,
  ])('%s is known for a scan', (sql) => {
    expect(explain(sql).join('\n')).toMatch(TABLE_SCAN);
  });

  test.each([
    ['grants.findCandidates', '(subject_key=? AND anchor=?)'],
    ['grants.findCandidates for a resource', '(subject_key=? AND anchor=? AND scope_key=?)'],
    ['grants.findCovering', '(<expr>=? AND scope_key=?)'],
    ['grants.list by scope', '(segment=? AND attribute=?)'],
    ['grants.list by a lack', '(<expr>=? AND scope_key>?)'],
    ['audit.search by actor', '(actor_key=?)'],
    ['audit.searchAny', '(tag=? AND at>? AND at<?)'],
    ['failures.read', '(id=?)'],
  ])('%s seeks by %s', async (name, key) => {
    expect(await planOf(KEYED_CALLS[name])).toContain(key);
  });

  test("a list of groups' grants passes over those of users", async () => {
    const plan = await planOf(({ grants }) => grants.list({ isOfGroup: true }, ALL, NOW));
    expect(plan).toContain('(subject_key>? AND subject_key<?)');
  });

  test.each(['', '张', 'example'])('a search for %j reads in order and sorts nothing', async (keyword) => {
    const plan = await planOf(({ users }) => users.search({ keyword, includeDisabled: false, ...ALL }));
    expect(plan).toMatch(keyword ? /^SCAN user_grams VIRTUAL TABLE INDEX \d+:M/ : /^SCAN users USING INDEX/);
    expect(plan).not.toContain('TEMP B-TREE');
  });
});

describe('user search stays in order when the gaps between positions run out', () => {
  const named = (i: number) => anAccount(`m${String(i).padStart(4, '0')}`, { name: i % 3 ? 'Plain' : '张三' });
  const rising = times(400, named);
  const inBatches = (accounts: Account[], size: number) =>
    times(Math.ceil(accounts.length / size), (i) => accounts.slice(i * size, (i + 1) * size));
  const inwards = times(400, (i) => rising[i % 2 ? 399 - (i >> 1) : i >> 1]);

  test.each([
    ['rising', inBatches(rising, 1)],
    ['falling', inBatches(rising.toReversed(), 1)],
    ['falling in batches', inBatches(rising.toReversed(), 20)],
    ['closing in', inBatches(inwards, 3)],
    ['on two fronts', times(200, (i) => [rising[i], rising[200 + i]])],
  ])('%s', async (_, batches) => {
    await Promise.all(batches.map((batch) => store.users.insert(batch)));
    const found = async (keyword: string) =>
      (await store.users.search({ keyword, includeDisabled: true, ...ALL })).items;
    expect(await found('m0')).toEqual(rising);
    expect(await found('张三')).toEqual(rising.filter(({ name }) => name === '张三'));
    expect(inspector.prepare('SELECT count(*) FROM user_grams').pluck().get()).toBe(rising.length);
  });
});

test('grants are found, ordered and removed across segments', async () => {
  const grants = times(9, () => aGrant({ scope: { app: 'shop', env: 'PRO' } }));
  for (const segment of [0, 1, 2]) {
    await store.grants.insert(grants.filter((_, i) => i % 3 === 2 - segment));
    // Stands in for enough other grants to fill the segment.
    const filler = "INSERT INTO grants VALUES (?, ?, ?, '', '[]', 'Viewer', 0, '{}')";
    inspector.prepare(filler).run((segment + 1) << 16, `filler${segment}`, `filler${segment}`);
  }
  expect(inspector.prepare('SELECT DISTINCT segment FROM grant_attributes').pluck().all()).toEqual([0, 1, 2]);
  await expectPages((page) => store.grants.list({ within: { app: 'shop', env: 'PRO' } }, page, NOW), grants);
  expectSameMembers(await store.grants.findCovering({ app: 'shop', env: 'PRO' }, NOW), grants);
  await store.grants.remove(grants.map(({ id }) => id));
  expect(inspector.prepare('SELECT count(*) FROM grant_attributes').pluck().get()).toBe(0);
});
