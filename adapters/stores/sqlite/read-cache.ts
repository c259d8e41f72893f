import { LRUCache } from 'lru-cache';
import type { Connection } from './connection.ts';
import type { Follower } from './follower.ts';

/**
 * What was read from one table, by a key of its records. It is never behind the file: as a follower of the table it
 * drops what this connection writes, and `Connection.readCached` empties it if any other connection has written.
 */
export class ReadCache<T, Entry extends NonNullable<unknown> = T & {}> implements Follower<T> {
  private readonly entries: LRUCache<string, Entry>;

  constructor(
    db: Connection,
    private readonly keyOf: (record: T) => string,
    maxSize: number,
  ) {
    this.entries = new LRUCache({ maxSize });
    db.onOutsideWrite(() => this.entries.size > 0 && this.entries.clear());
  }

  // Keeping the order of use would cost every request more than reading an evicted entry again costs a few.
  get(key: string): Entry | undefined {
    return this.entries.peek(key);
  }

  set(key: string, entry: Entry, size: number): void {
    this.entries.set(key, entry, { size });
  }

  added(records: readonly T[]): void {
    if (this.entries.size > 0) for (const record of records) this.removed(record);
  }

  changed(before: T, after: T): void {
    this.removed(before);
    this.removed(after);
  }

  removed(record: T): void {
    this.entries.delete(this.keyOf(record));
  }
}
