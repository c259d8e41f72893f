import type { AuditEntry } from '../../../domain/audit/audit-entry.ts';
import type { AuditFilter, AuditLog } from '../../../domain/audit/audit-log.ts';
import { fold } from '../../../domain/text.ts';
import { allOf } from './conditions.ts';
import { ANY, type Connection, listOf } from './connection.ts';
import { Table } from './table.ts';

const id = (entry: AuditEntry): string => entry.id;

function matching({ actor, target, kind, from, to }: AuditFilter) {
  const hasName = actor !== undefined || target !== undefined;
  return allOf([
    ['actor_key = ?', actor && fold(actor)],
    ['target_key = ?', target && fold(target)],
    // A name narrows more than a kind, so the plus keeps SQLite off the index of kinds.
    [hasName ? '+kind = ?' : 'kind = ?', kind],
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
    async count(filter) {
      const { where, values } = matching(filter);
      return (await db.longColumn<number>(`SELECT count(*) FROM audit WHERE ${where}`, values))[0] ?? 0;
    },
    removeBefore: (at) => table.removeInSteps('at < ?', [at]),
  };
}
