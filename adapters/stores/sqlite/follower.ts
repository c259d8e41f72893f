/** An index or a cache that a table tells of each of its writes, within the transaction. */
export interface Follower<T> {
  added(records: readonly T[]): void;
  changed(before: T, after: T): void;
  removed(record: T): void;
}
