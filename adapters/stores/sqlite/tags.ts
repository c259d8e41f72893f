import type { Connection } from './connection.ts';
import type { Follower } from './follower.ts';

/** Keeps a table of `(tag, owner)` rows: an index on a list within a record, which SQLite cannot make by itself. */
export function tagIndex<T>(
  db: Connection,
  table: string,
  ownerOf: (record: T) => string,
  tagsOf: (record: T) => readonly string[],
): Follower<T> {
  const insert = `INSERT OR IGNORE INTO ${table} (tag, owner) VALUES (?, ?)`;
  const remove = `DELETE FROM ${table} WHERE tag = ? AND owner = ?`;
  const forEach = (sql: string, record: T, except?: ReadonlySet<string>) => {
    const owner = ownerOf(record);
    for (const tag of tagsOf(record)) if (!except?.has(tag)) db.run(sql, [tag, owner]);
  };
  return {
    added(records) {
      for (const record of records) forEach(insert, record);
    },
    changed(before, after) {
      forEach(remove, before, new Set(tagsOf(after)));
      forEach(insert, after, new Set(tagsOf(before)));
    },
    removed: (record) => forEach(remove, record),
  };
}
