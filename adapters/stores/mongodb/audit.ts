import type { Document } from 'mongodb';
import type { AuditEntry } from '../../../domain/audit/audit-entry.ts';
import type { AuditFilter, AuditLog } from '../../../domain/audit/audit-log.ts';
import { mentionsOf } from '../../../domain/audit/mentions.ts';
import { fold } from '../../../domain/text.ts';
import { given, type Query } from './documents.ts';
import type { Layout } from './layout.ts';
import type { Records } from './records.ts';

const NEWEST_FIRST = { at: -1, _id: -1 } as const;

/** For each set of fields that a search can name, in any span of time. */
function indexFor(...fields: string[]): Document {
  return { ...Object.fromEntries(fields.map((field) => [field, 1])), ...NEWEST_FIRST };
}

export const AUDIT: Layout<AuditEntry> = {
  name: 'audit',
  id: (entry) => entry.id,
  keys: {
    actorKey: ({ actor }) => actor && fold(actor),
    targetKey: ({ target }) => target && fold(target),
    mentions: mentionsOf,
  },
  opaque: ['before', 'after'],
  indexes: [[], ['actorKey'], ['targetKey'], ['actorKey', 'targetKey']]
    .flatMap((names) => [indexFor(...names), indexFor(...names, 'kind')])
    .concat(indexFor('mentions'))
    .map((key) => ({ key })),
};

function matching({ actor, target, kind, mentions, from, to }: AuditFilter): Query {
  return given({
    actorKey: actor && fold(actor),
    targetKey: target && fold(target),
    kind,
    mentions: mentions?.length ? { $all: mentions } : undefined,
    at: from === undefined && to === undefined ? undefined : given({ $gte: from, $lt: to }),
  });
}

const hintFor = (query: Query): Document =>
  query.mentions ? indexFor('mentions') : indexFor(...Object.keys(query).filter((field) => field !== 'at'));

export function mongoAudit(entries: Records<AuditEntry>): AuditLog {
  return {
    ...entries.collection(),
    confirm: (ids) => entries.updateAll({ _id: { $in: ids } }, { $set: { confirmed: true } }),
    async discard(ids) {
      await entries.removeAll({ _id: { $in: ids }, confirmed: false });
    },
    search(filter, page) {
      const query = matching(filter);
      return entries.page(query, page, { sort: NEWEST_FIRST, hint: hintFor(query) });
    },
    async searchAny(matches, filter, page) {
      if (matches.length === 0) return { items: [], hasMore: false };
      // With nothing beside `$or`, the server reads each branch in the order of the index, and merges them.
      const query = { $or: matches.map((match) => matching({ ...filter, ...match })) };
      return entries.page(query, page, { sort: NEWEST_FIRST, hint: indexFor('mentions') });
    },
    listAfter({ at, id }, limit) {
      const query = { $or: [{ at, _id: { $gt: id } }, { at: { $gt: at } }] };
      return entries.page(
        { at: { $gte: at }, ...query },
        { offset: 0, limit },
        { sort: { at: 1, _id: 1 }, hint: indexFor() },
      );
    },
    count(filter) {
      const query = matching(filter);
      return entries.count(query, { hint: hintFor(query) });
    },
    removeBefore: (at) => entries.sweep({ at: { $lt: at } }),
  };
}
