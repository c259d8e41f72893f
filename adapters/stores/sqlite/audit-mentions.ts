// The index of what audit entries mention. It is in the order of time, so a page is read without the entries behind it.
import type { AuditEntry } from '../../../domain/audit/audit-entry.ts';
import { mentionsOf } from '../../../domain/audit/mentions.ts';
import type { Connection } from './connection.ts';
import type { Follower } from './follower.ts';
import { STEP } from './table.ts';

/** A change to what `mentionsOf` finds in entries that exist takes a new name, and drops the old table. */
export const MENTIONS = 'audit_mentions_2';

const INSERT = `INSERT OR IGNORE INTO ${MENTIONS} (tag, at, owner) VALUES (?, ?, ?)`;
const REMOVE = `DELETE FROM ${MENTIONS} WHERE tag = ? AND at = ? AND owner = ?`;

/** Confirming an entry changes nothing that it mentions. */
export function mentionIndex(db: Connection): Follower<AuditEntry> {
  const forEach = (sql: string, entry: AuditEntry): void => {
    for (const tag of mentionsOf(entry)) db.run(sql, [tag, entry.at, entry.id]);
  };
  return {
    added(entries) {
      for (const entry of entries) forEach(INSERT, entry);
    },
    changed() {},
    removed: (entry) => forEach(REMOVE, entry),
  };
}

function build(db: Connection): void {
  db.run('DROP TABLE IF EXISTS audit_mentions');
  db.run(
    `CREATE TABLE ${MENTIONS} (tag TEXT, at REAL, owner TEXT, PRIMARY KEY (tag, at, owner)) STRICT, WITHOUT ROWID`,
  );
  const index = mentionIndex(db);
  for (let after: string | undefined = ''; after !== undefined; ) {
    const rows: string[] = db.column<string>(`SELECT data FROM audit WHERE id > ? ORDER BY id LIMIT ${STEP}`, [after]);
    const entries = rows.map((data): AuditEntry => JSON.parse(data));
    index.added(entries);
    after = entries.at(-1)?.id;
  }
}

/** Builds it from the entries if it is missing, in one transaction. SQL alone could not, since names are folded. */
export async function ensureMentions(db: Connection): Promise<void> {
  const isThere = (): boolean => db.value('SELECT name FROM sqlite_schema WHERE name = ?', [MENTIONS]) !== undefined;
  // Asked again under the lock: another process may have been first.
  if (!(await db.read(isThere))) await db.write(() => isThere() || build(db));
}
