import type { AuditEntry } from '../../../domain/audit/audit-entry.ts';
import type { AuditFilter, AuditLog } from '../../../domain/audit/audit-log.ts';
import { fold } from '../../../domain/text.ts';
import { given, type Query } from './documents.ts';
import type { Layout, Records } from './records.ts';

const NEWEST_FIRST = { at: -1, _id: -1 } as const;

export const AUDIT: Layout<AuditEntry> = {
  name: 'audit',
  id: (entry) => entry.id,
  keys: { actorKey: ({ actor }) => actor && fold(actor), targetKey: ({ target }) => target && fold(target) },
  opaque: ['before', 'after'],
  indexes: [
    { key: NEWEST_FIRST },
    { key: { kind: 1, ...NEWEST_FIRST } },
    { key: { actorKey: 1, ...NEWEST_FIRST } },
    { key: { targetKey: 1, ...NEWEST_FIRST } },
  ],
};

function matching({ actor, target, kind, from, to }: AuditFilter): Query {
  return given({
    actorKey: actor && fold(actor),
    targetKey: target && fold(target),
    kind,
    at: from === undefined && to === undefined ? undefined : given({ $gte: from, $lt: to }),
  });
}

export function mongoAudit(entries: Records<AuditEntry>): AuditLog {
  return {
    ...entries.collection(),
    confirm: (ids) => entries.updateAll({ _id: { $in: ids } }, { $set: { confirmed: true } }),
    async discard(ids) {
      await entries.removeAll({ _id: { $in: ids }, confirmed: false });
    },
    search: (filter, page) => entries.page(matching(filter), NEWEST_FIRST, page),
    count: (filter) => entries.count(matching(filter)),
    removeBefore: (at) => entries.removeInSteps({ at: { $lt: at } }),
  };
}
