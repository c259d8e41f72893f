import type { AuditEntry } from '../../../domain/audit/audit-entry.ts';
import type { AuditFilter, AuditLog, AuditMatch } from '../../../domain/audit/audit-log.ts';
import { hasMentions, mentionsOf } from '../../../domain/audit/mentions.ts';
import { slicePage, toPage } from '../../../domain/paging.ts';
import { compareText, fold } from '../../../domain/text.ts';
import { Table } from './table.ts';

type Position = Pick<AuditEntry, 'at' | 'id'>;

const newestFirst = (a: Position, b: Position): number => b.at - a.at || compareText(b.id, a.id);

const isNamed = (name: string | null, wanted: string | undefined): boolean =>
  wanted === undefined || (name !== null && fold(name) === fold(wanted));

function matches(entry: AuditEntry, { actor, target, kind, from = -Infinity, to = Infinity }: AuditFilter): boolean {
  const isInTime = entry.at >= from && entry.at < to;
  return (
    isInTime && (kind ?? entry.kind) === entry.kind && isNamed(entry.actor, actor) && isNamed(entry.target, target)
  );
}

function hasAny(entry: AuditEntry, any: readonly AuditMatch[]): boolean {
  const own = new Set(mentionsOf(entry));
  return any.some(({ mentions, from, to }) => entry.at >= from && entry.at < to && mentions.every((it) => own.has(it)));
}

export function memoryAudit(): AuditLog {
  const table = new Table<AuditEntry>({ id: (entry) => entry.id });
  const matching = (filter: AuditFilter) =>
    table.all().filter((entry) => matches(entry, filter) && hasMentions(entry, filter.mentions));
  return {
    ...table.collection(),
    async confirm(ids) {
      for (const id of ids) table.change(id, (entry) => ({ ...entry, confirmed: true }));
    },
    async discard(ids) {
      table.removeMany(ids.filter((id) => table.get(id)?.confirmed === false));
    },
    search: async (filter, page) => slicePage(matching(filter).sort(newestFirst), page),
    async searchAny(any, filter, page) {
      const found = matching(filter).filter((entry) => hasAny(entry, any));
      return slicePage(found.sort(newestFirst), page);
    },
    listAfter: async (position, limit) =>
      toPage(
        table
          .all()
          .filter((entry) => newestFirst(entry, position) < 0)
          .sort(newestFirst)
          .reverse(),
        limit,
      ),
    count: async (filter) => matching(filter).length,
    removeBefore: async (at) => table.removeWhere((entry) => entry.at < at),
  };
}
