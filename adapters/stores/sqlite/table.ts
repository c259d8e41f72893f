import type { Collection } from '../../../domain/collection.ts';
import { type Page, type PageRequest, toPage } from '../../../domain/paging.ts';
import { scheduler } from '../../system/time-slices.ts';
import { frozen, RECORD_CACHE_SIZE } from '../caching.ts';
import type { Change } from '../changes.ts';
import type { Connection, Value } from './connection.ts';
import type { Follower } from './follower.ts';
import { IN_TIME } from './long-reads.ts';
import { ReadCache } from './read-cache.ts';

/** The most rows that a scan or a clean-up handles before it lets other work run. */
export const STEP = 1000;
const BULK = 100;

interface Layout<T> {
  readonly name: string;
  /** The columns that queries use. The record itself is the JSON in the column `data`. */
  readonly keys: Readonly<Record<string, (record: T) => Value>>;
  /** Keeps other tables up to date, within the same transaction. */
  readonly followers?: readonly Follower<T>[];
}

/**
 * Records of one kind. `where` is a condition in SQL.
 * Methods that return no promise are for use inside `Connection.read` or `Connection.write`.
 */
export class Table<T> {
  private readonly name: string;
  private readonly keys: readonly (readonly [column: string, keyOf: (record: T) => Value])[];
  private readonly followers: Follower<T>[];
  private readonly insertSql: string;

  constructor(
    private readonly db: Connection,
    { name, keys, followers = [] }: Layout<T>,
  ) {
    this.name = name;
    this.keys = Object.entries(keys);
    this.followers = [...followers];
    const columns = [...Object.keys(keys), 'data'];
    const marks = columns.map(() => '?');
    this.insertSql = `INSERT INTO ${name} (${columns}) VALUES (${marks}) ON CONFLICT DO NOTHING`;
  }

  follow<F extends Follower<T>>(follower: F): F {
    this.followers.push(follower);
    return follower;
  }

  /** For the look-ups that every request makes. `column` is a unique key, whose value `keyOf` gives. */
  cachedFinder(column: string, keyOf: (record: T) => string): (key: string) => Promise<T | null> {
    const sql = `SELECT data FROM ${this.name} WHERE ${column} = ?`;
    const cache = this.follow(new ReadCache(this.db, keyOf, RECORD_CACHE_SIZE));
    const load = (key: string): T | null => {
      const data = this.db.value<string>(sql, [key]);
      if (data === undefined) return null;
      const record = frozen(JSON.parse(data));
      cache.set(keyOf(record), record, data.length);
      return record;
    };
    return (key) => this.db.readCached(() => cache.get(key) ?? load(key));
  }

  finder(where: string): (...values: Value[]) => Promise<T | null> {
    const sql = `SELECT data FROM ${this.name} WHERE ${where}`;
    return (...values) => this.db.read(() => this.parse(this.db.value<string>(sql, values)));
  }

  /** A long read: see `Connection.longColumn`. */
  async select(sql: string, values: readonly Value[]): Promise<T[]> {
    return scheduler.map(await this.db.longColumn<string>(sql, values), (data): T => JSON.parse(data));
  }

  /** `where` may be followed by an order and a limit. */
  list(where: string, values: readonly Value[]): Promise<T[]> {
    return this.select(`SELECT data FROM ${this.name} WHERE ${IN_TIME} AND ${where}`, values);
  }

  async page(sql: string, values: readonly Value[], { offset, limit }: PageRequest): Promise<Page<T>> {
    // The casts keep SQLite from planning the statement anew for each limit.
    const paged = `${sql} LIMIT CAST(? AS INTEGER) OFFSET CAST(? AS INTEGER)`;
    return toPage(await this.select(paged, [...values, limit + 1, offset]), limit);
  }

  /** `order` names the columns of a unique key. */
  collection(order: Readonly<Record<string, (record: T) => Value>>): Collection<T> {
    return {
      insert: (records) => this.db.writeInSteps(records, (step) => this.add(step)),
      scan: () => this.batches(order),
    };
  }

  /** `where` picks one row. False when there is none, or `change` declines. */
  update(where: string, values: readonly Value[], change: Change<T>): Promise<boolean> {
    return this.db.write(() => this.change(where, values, change));
  }

  /** For marking a record as seen, which thousands of sessions do every minute and whose loss gives nobody access. */
  async touch(where: string, values: readonly Value[], change: Change<T>): Promise<void> {
    await this.db.write(() => this.change(where, values, change), 'in the log');
  }

  /** For many records at once. `where` picks the row of one key. */
  async updateEach(where: string, keys: readonly string[], change: Change<T>): Promise<void> {
    await this.db.writeInSteps(keys, (step) => step.map((key) => this.change(where, [key], change)));
  }

  remove(where: string, values: readonly Value[]): Promise<number> {
    return this.db.write(() => this.delete(where, values).length);
  }

  /** For any number of rows: not atomic, and never long in holding the lock or the event loop. */
  async removeInSteps(where: string, values: readonly Value[]): Promise<number> {
    const step = `rowid IN (SELECT rowid FROM ${this.name} WHERE ${where} LIMIT ${STEP})`;
    for (let total = 0; ; ) {
      const removed = await this.remove(step, values);
      total += removed;
      if (removed < STEP) return total;
    }
  }

  removeExpired(now: number): Promise<number> {
    return this.removeInSteps('expires_at <= ?', [now]);
  }

  get(where: string, values: readonly Value[]): T | null {
    return this.parse(this.db.value<string>(`SELECT data FROM ${this.name} WHERE ${where}`, values));
  }

  rows(sql: string, values: readonly Value[]): T[] {
    return this.db.column<string>(sql, values).map((data) => JSON.parse(data));
  }

  /** Returns the records whose unique keys were free. */
  add(records: readonly T[]): T[] {
    if (records.length > BULK) this.db.expectBulkInserts();
    const stored = records.filter((record) => this.db.run(this.insertSql, this.rowOf(record)) === 1);
    for (const follower of this.followers) follower.added(stored);
    return stored;
  }

  change(where: string, values: readonly Value[], change: Change<T>): boolean {
    const before = this.get(where, values);
    const after = before === null ? null : change(before);
    if (before === null || after === null) return false;
    // SQLite rewrites the index of every column that is set, changed or not.
    const keys = this.keys.filter(([, keyOf]) => keyOf(before) !== keyOf(after));
    const sql = `UPDATE ${this.name} SET ${keys.map(([column]) => `${column} = ?, `).join('')}data = ? WHERE ${where}`;
    this.db.run(sql, [...this.rowOf(after, keys), ...values]);
    for (const follower of this.followers) follower.changed(before, after);
    return true;
  }

  delete(where: string, values: readonly Value[]): T[] {
    const removed = this.rows(`DELETE FROM ${this.name} WHERE ${where} RETURNING data`, values);
    for (const follower of this.followers) for (const record of removed) follower.removed(record);
    return removed;
  }

  private async *batches(order: Readonly<Record<string, (record: T) => Value>>): AsyncIterable<T[]> {
    const columns = Object.keys(order);
    const inOrder = `ORDER BY ${columns} LIMIT ${STEP}`;
    let batch = await this.list(`TRUE ${inOrder}`, []);
    for (;;) {
      const last = batch.at(-1);
      if (last === undefined) return;
      const after = Object.values(order).map((keyOf) => keyOf(last));
      yield batch;
      batch = await this.list(`(${columns}) > (${after.map(() => '?')}) ${inOrder}`, after);
    }
  }

  private parse(data: string | undefined): T | null {
    return data === undefined ? null : JSON.parse(data);
  }

  private rowOf(record: T, keys = this.keys): Value[] {
    return [...keys.map(([, keyOf]) => keyOf(record)), JSON.stringify(record)];
  }
}
