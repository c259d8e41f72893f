import type { Grant, Renewal } from '../../../domain/access/grant.ts';
import type { GrantFilter, GrantRepository } from '../../../domain/access/grant-repository.ts';
import { covers, type Scope } from '../../../domain/access/scope.ts';
import { coveringScopeKeys, firstAttributeOf, scopeKey } from '../../../domain/access/scope-keys.ts';
import { isLive } from '../../../domain/collection.ts';
import type { PageRequest } from '../../../domain/paging.ts';
import { subjectKey } from '../../../domain/subject.ts';
import {
  amended,
  attributeRange,
  attributesInOrder,
  exactScopes,
  GROUP_KEY_RANGE,
  leadingScopeRange,
} from '../grants.ts';
import { escapeText, unescapeText } from '../text.ts';
import { allOf, type Condition } from './conditions.ts';
import { ANY, type Connection, listOf, type Value } from './connection.ts';
import { GrantCache } from './grant-cache.ts';
import { IN_TIME } from './long-reads.ts';
import { Table } from './table.ts';

const LIVE = '(expires_at IS NULL OR +expires_at > ?)';
const BY_SUBJECT = 'grants INDEXED BY grants_by_subject';
const BY_SCOPE = `grant_segments CROSS JOIN grants INDEXED BY grants_by_scope WHERE ${IN_TIME} AND number >> 16 = +segment`;
const COVERING = `SELECT data FROM ${BY_SCOPE} AND scope_key IN ${ANY} AND ${LIVE}`;
const HAS_ATTRIBUTE =
  'EXISTS (SELECT 1 FROM grant_attributes WHERE segment = number >> 16 AND attribute = ? AND grant_id = id)';
const LACKS_DIMENSION = "NOT EXISTS (SELECT 1 FROM json_each(scope_key) WHERE instr(value, ? || '=') = 1)";
const RESTS_ON = `data ->> 'requestId' IS NOT NULL AND coalesce(data ->> 'basisId', '') IN ${ANY}`;
const OUTSIDE_RANGE = `number IN (
  SELECT number FROM ${BY_SCOPE} AND scope_key < ? UNION ALL SELECT number FROM ${BY_SCOPE} AND scope_key >= ?
)`;

const EXPIRED = `SELECT data FROM grants INDEXED BY grants_by_expiry WHERE ${IN_TIME} AND expires_at <= ? AND id > ? ORDER BY id`;
/** Steps from each attribute to the next, and so passes over the grants that share one. */
const ATTRIBUTES = `WITH RECURSIVE found (last, is_start) AS (
    SELECT ?, TRUE UNION ALL SELECT (
      SELECT min((SELECT min(attribute) FROM grant_attributes WHERE segment = grant_segments.segment AND attribute > last))
      FROM grant_segments
    ), FALSE FROM found WHERE ${IN_TIME} AND last < ? LIMIT CAST(? AS INTEGER)
  ) SELECT last FROM found WHERE NOT is_start AND last < ?`;
const MAX_SEEKS = 10_000;

const id = (grant: Grant): string => grant.id;

/** SQLite seeks once for each subject and key, so the more there are of the one, the coarser the other must be. */
function scopeCondition(
  subjects: number,
  firstAttributes: readonly string[],
  resources?: readonly Scope[],
): [sql: string, value: Value] {
  const exact = resources && exactScopes(resources, MAX_SEEKS / subjects);
  if (exact) {
    const pairs = [...exact].map(([key, first]) => [first, key].map(escapeText));
    return ['(anchor, scope_key) IN (SELECT value ->> 0, value ->> 1 FROM json_each(?))', JSON.stringify(pairs)];
  }
  // The plus makes it go through each subject's grants instead.
  return [`${subjects * firstAttributes.length > MAX_SEEKS ? '+' : ''}anchor IN ${ANY}`, listOf(firstAttributes)];
}

/** Starts from the part of the filter that is likely to narrow most: the bases, the subjects, an attribute, a lack, or the role. */
function listQuery(filter: GrantFilter, page: PageRequest, now: number): [sql: string, values: Value[]] {
  const { subjectKeys, isOfGroup, within = {}, without, role, basisIds } = filter;
  const attributes = attributesInOrder(within);
  const lead = subjectKeys || basisIds ? undefined : attributes.shift();
  const { where, values } = allOf([
    [`subject_key IN ${ANY}`, subjectKeys && listOf(subjectKeys)],
    ['subject_key >= ?', isOfGroup && GROUP_KEY_RANGE[0]],
    ['subject_key < ?', isOfGroup && GROUP_KEY_RANGE[1]],
    ['attribute = ?', lead],
    ...attributes.map((attribute): Condition => [HAS_ATTRIBUTE, attribute]),
    [LACKS_DIMENSION, without],
    ['role = ?', role],
    [RESTS_ON, basisIds && listOf([...basisIds, ''])],
    [LIVE, now],
  ]);
  if (basisIds) return [`SELECT data FROM grants INDEXED BY grants_by_basis WHERE ${where} ORDER BY id`, values];
  if (lead === undefined && !subjectKeys && without !== undefined) {
    const sql = `SELECT data FROM grants NOT INDEXED WHERE ${OUTSIDE_RANGE} AND ${where} ORDER BY id`;
    return [sql, [...leadingScopeRange(without), ...values]];
  }
  if (lead === undefined) {
    return [`SELECT data FROM ${subjectKeys || isOfGroup ? BY_SUBJECT : 'grants'} WHERE ${where} ORDER BY id`, values];
  }
  // The page is among the first matches of each segment.
  const sql = `SELECT data FROM grant_segments CROSS JOIN grants WHERE number IN (
    SELECT number FROM grant_attributes CROSS JOIN grants ON id = grant_id
    WHERE segment = grant_segments.segment AND ${where} ORDER BY grant_id LIMIT CAST(? AS INTEGER)
  ) ORDER BY id`;
  return [sql, [...values, page.offset + page.limit + 1]];
}

export function sqliteGrants(db: Connection): GrantRepository {
  const table = new Table<Grant>(db, {
    name: 'grants',
    keys: {
      id,
      subject_key: (grant) => subjectKey(grant.subject),
      // The column keeps its released name.
      anchor: (grant) => firstAttributeOf(grant.scope),
      scope_key: (grant) => scopeKey(grant.scope),
      role: (grant) => grant.role,
      expires_at: (grant) => grant.expiresAt,
    },
  });
  const findExact = table.finder('subject_key = ? AND anchor = ? AND scope_key = ? AND role = ?');
  const cache = new GrantCache(db, table);

  return {
    ...table.collection({ id }),
    findById: table.finder('id = ?'),
    findByIds: (ids) => table.list(`id IN ${ANY}`, [listOf(ids)]),
    findExact: (subject, role, scope) => findExact(subject, firstAttributeOf(scope), scopeKey(scope), role),
    async findCandidates(subjectKeys, firstAttributes, now, resources) {
      const { grants, uncached } = await db.readCached(() =>
        cache.heldBy(subjectKeys, firstAttributes, resources !== undefined),
      );
      const mayApply = (grant: Grant): boolean =>
        isLive(grant, now) && (resources?.length !== 1 || covers(grant.scope, resources[0] ?? {}));
      const cached = grants.filter(mayApply);
      if (uncached.length === 0) return cached;
      const [scopes, values] = scopeCondition(uncached.length, firstAttributes, resources);
      const sql = `SELECT data FROM ${BY_SUBJECT} WHERE ${IN_TIME} AND subject_key IN ${ANY} AND ${scopes} AND ${LIVE}`;
      return cached.concat(await table.select(sql, [listOf(uncached), values, now]));
    },
    findHeldBy: (subjectKeys, now) => table.list(`subject_key IN ${ANY} AND ${LIVE}`, [listOf(subjectKeys), now]),
    findCovering: (resource, now) => table.select(COVERING, [listOf(coveringScopeKeys(resource)), now]),
    list: (filter, page, now) => table.page(...listQuery(filter, page, now), page),
    setExpiry: (grantId, expiresAt) => table.update('id = ?', [grantId], (grant) => ({ ...grant, expiresAt })),
    amend: (held, amendment) => table.update('id = ?', [held.id], (grant) => amended(grant, held, amendment)),
    async amendAll(renewals) {
      const amend = (it: Renewal) => table.change('id = ?', [it[0].id], (grant) => amended(grant, ...it));
      return (await db.writeInSteps(renewals, (step) => step.filter(amend))).map(([held]) => held.id);
    },
    listExpired: (now, afterId, limit) => table.page(EXPIRED, [now, afterId], { offset: 0, limit }),
    async listValues(dimension, limit) {
      const [from, to] = attributeRange(dimension);
      const attributes = await db.longColumn<string>(ATTRIBUTES, [from, to, limit + 1, to]);
      return attributes.map((attribute) => unescapeText(attribute).slice(from.length));
    },
    remove: (ids) => table.remove(`id IN ${ANY}`, [listOf(ids)]),
    removeExpired: (now) => table.removeExpired(now),
  };
}
