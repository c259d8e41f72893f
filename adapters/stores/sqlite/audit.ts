import type { AuditEntry } from '../../../domain/audit/audit-entry.ts';
import { type AuditFilter, type AuditLog, type AuditMatch, NO_END } from '../../../domain/audit/audit-log.ts';
import { type PageRequest, toPage } from '../../../domain/paging.ts';
import { fold } from '../../../domain/text.ts';
import { escapeText } from '../text.ts';
import { MENTIONS, mentionIndex } from './audit-mentions.ts';
import { allOf } from './conditions.ts';
import { ANY, type Connection, listOf, type Value } from './connection.ts';
import { IN_TIME } from './long-reads.ts';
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

const matchOf = ({ mentions = [], from = -NO_END, to = NO_END }: AuditFilter): AuditMatch | null =>
  mentions.length > 0 ? { mentions, from, to } : null;

/** The time and id of the newest entries of each match, which are read down the index of its first mention. */
function newestOf(matches: readonly AuditMatch[], { actor, target, kind }: AuditFilter, most: number) {
  const { where, values } = matching({ actor, target, kind });
  const rows = matches.map(({ mentions, from, to }) => {
    const [first, ...others] = mentions.map(escapeText);
    return [first, others, from, to];
  });
  const sql = `SELECT DISTINCT found.value ->> 0 AS at, found.value ->> 1 AS id FROM json_each(?) AS wanted, json_each((
    SELECT json_group_array(json_array(at, owner)) FROM (
      SELECT lead.at, lead.owner FROM ${MENTIONS} AS lead
      WHERE ${IN_TIME} AND lead.tag = wanted.value ->> 0 AND lead.at >= wanted.value ->> 2 AND lead.at < wanted.value ->> 3
      AND NOT EXISTS (
        SELECT 1 FROM json_each(wanted.value, '$[1]') AS other WHERE NOT EXISTS (
          SELECT 1 FROM ${MENTIONS} WHERE tag = other.value AND at = lead.at AND owner = lead.owner
        )
      ) ${values.length > 0 ? `AND EXISTS (SELECT 1 FROM audit WHERE id = lead.owner AND ${where})` : ''}
      ORDER BY lead.at DESC, lead.owner DESC LIMIT CAST(? AS INTEGER)
    )
  )) AS found WHERE ${IN_TIME}`;
  return { sql, values: [JSON.stringify(rows), ...values, most] satisfies Value[] };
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
    followers: [mentionIndex(db)],
  });
  async function searchAny(matches: readonly AuditMatch[], filter: AuditFilter, { offset, limit }: PageRequest) {
    const { sql, values } = newestOf(matches, filter, offset + limit + 1);
    const paged = `${sql} ORDER BY 1 DESC, 2 DESC LIMIT CAST(? AS INTEGER) OFFSET CAST(? AS INTEGER)`;
    const entries = `SELECT data FROM audit WHERE id IN (SELECT id FROM (${paged})) ORDER BY +at DESC, id DESC`;
    return toPage(await table.select(entries, [...values, limit + 1, offset]), limit);
  }
  return {
    ...table.collection({ id }),
    confirm: (ids) => table.updateEach('id = ?', ids, (entry) => ({ ...entry, confirmed: true })),
    async discard(ids) {
      await table.remove(`id IN ${ANY} AND NOT confirmed`, [listOf(ids)]);
    },
    searchAny,
    search(filter, page) {
      const match = matchOf(filter);
      if (match) return searchAny([match], filter, page);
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
      const [match, { where, values }] = [matchOf(filter), matching(filter)];
      const all = match ? newestOf([match], filter, NO_END) : { sql: `SELECT 1 FROM audit WHERE ${where}`, values };
      return (await db.longColumn<number>(`SELECT count(*) FROM (${all.sql})`, all.values))[0] ?? 0;
    },
    removeBefore: (at) => table.removeInSteps('at < ?', [at]),
  };
}
