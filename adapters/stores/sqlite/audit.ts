import type { AuditEntry } from '../../../domain/audit/audit-entry.ts';
import type { AuditFilter, AuditLog } from '../../../domain/audit/audit-log.ts';
import { mentionsOf } from '../../../domain/audit/mentions.ts';
import { fold } from '../../../domain/text.ts';
import { allOf, type Condition } from './conditions.ts';
import { ANY, type Connection, listOf } from './connection.ts';
import { IN_TIME } from './long-reads.ts';
import { Table } from './table.ts';
import { tagIndex } from './tags.ts';

const MENTIONS = 'id IN (SELECT owner FROM audit_mentions WHERE tag = ?)';
const ALSO_MENTIONS = 'EXISTS (SELECT 1 FROM audit_mentions WHERE tag = ? AND owner = id)';

const id = (entry: AuditEntry): string => entry.id;

function matching({ actor, target, kind, mentions = [], from, to }: AuditFilter) {
  const hasName = actor !== undefined || target !== undefined || mentions.length > 0;
  return allOf([
    ['actor_key = ?', actor && fold(actor)],
    ['target_key = ?', target && fold(target)],
    // A name narrows more than a kind, so the plus keeps SQLite off the index of kinds.
    [hasName ? '+kind = ?' : 'kind = ?', kind],
    ...mentions.map((mention, i): Condition => [i === 0 ? MENTIONS : ALSO_MENTIONS, mention]),
    ['at >= ?', from],
    ['at < ?', to],
  ]);
}

export function sqliteAudit(db: Connection): AuditLog {
  const table = new Table<AuditEntry>(db, {
    name: 'audit',
    keys: {
      id,
      at: (entry) => entry.at,
      kind: (entry) => entry.kind,
      actor_key: (entry) => entry.actor && fold(entry.actor),
      target_key: (entry) => entry.target && fold(entry.target),
      confirmed: (entry) => Number(entry.confirmed),
    },
    followers: [tagIndex(db, 'audit_mentions', id, mentionsOf)],
  });
  return {
    ...table.collection({ id }),
    confirm: (ids) => table.updateEach('id = ?', ids, (entry) => ({ ...entry, confirmed: true })),
    async discard(ids) {
      await table.remove(`id IN ${ANY} AND NOT confirmed`, [listOf(ids)]);
    },
    search(filter, page) {
      const { where, values } = matching(filter);
      return table.page(`SELECT data FROM audit WHERE ${where} ORDER BY at DESC, id DESC`, values, page);
    },
    listAfter: (position, limit) =>
      table.page(
        `SELECT data FROM audit WHERE ${IN_TIME} AND (at, id) > (?, ?) ORDER BY at, id`,
        [position.at, position.id],
        { offset: 0, limit },
      ),
    async count(filter) {
      const { where, values } = matching(filter);
      return (await db.longColumn<number>(`SELECT count(*) FROM audit WHERE ${where}`, values))[0] ?? 0;
    },
    removeBefore: (at) => table.removeInSteps('at < ?', [at]),
  };
}
