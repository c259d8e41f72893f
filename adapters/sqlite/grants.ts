import type { Grant } from '../../domain/access/grant.ts';
import type { GrantFilter, GrantRepository } from '../../domain/access/grant-repository.ts';
import { anchorOf, attributeKeys, coveringScopeKeys, scopeKey } from '../../domain/access/scope-keys.ts';
import { subjectKey } from '../../domain/access/subject.ts';
import { attributesInOrder } from '../storage/grants.ts';
import { allOf, type Condition } from './conditions.ts';
import { ANY, type Connection, listOf, type Value } from './connection.ts';
import { Table } from './table.ts';
import { tagIndex } from './tags.ts';

const LIVE = '(expires_at IS NULL OR +expires_at > ?)';
const BY_SUBJECT = 'grants INDEXED BY grants_by_subject';
const CANDIDATES = `SELECT data FROM ${BY_SUBJECT} WHERE subject_key IN ${ANY} AND anchor IN ${ANY} AND ${LIVE}`;

const id = (grant: Grant): string => grant.id;

/** Starts from the part of the filter that is likely to narrow most: the subjects, an attribute, or the role. */
function listQuery({ subjectKeys, within = {}, role }: GrantFilter, now: number): [sql: string, values: Value[]] {
  const attributes = attributesInOrder(within);
  const lead = subjectKeys ? undefined : attributes.shift();
  const { where, values } = allOf([
    [`subject_key IN ${ANY}`, subjectKeys && listOf(subjectKeys)],
    ['tag = ?', lead],
    ...attributes.map((tag): Condition => ['EXISTS (SELECT 1 FROM grant_tags WHERE tag = ? AND owner = id)', tag]),
    ['role = ?', role],
    [LIVE, now],
  ]);
  if (lead === undefined)
    return [`SELECT data FROM ${subjectKeys ? BY_SUBJECT : 'grants'} WHERE ${where} ORDER BY id`, values];
  return [`SELECT data FROM grant_tags CROSS JOIN grants ON id = owner WHERE ${where} ORDER BY owner`, values];
}

export function sqliteGrants(db: Connection): GrantRepository {
  const table = new Table<Grant>(db, {
    name: 'grants',
    keys: {
      id,
      subject_key: (grant) => subjectKey(grant.subject),
      anchor: (grant) => anchorOf(grant.scope),
      scope_key: (grant) => scopeKey(grant.scope),
      role: (grant) => grant.role,
      expires_at: (grant) => grant.expiresAt,
    },
    followers: [tagIndex(db, 'grant_tags', id, (grant) => attributeKeys(grant.scope))],
  });
  const findExact = table.finder('subject_key = ? AND anchor = ? AND scope_key = ? AND role = ?');
  return {
    ...table.collection({ id }),
    findById: table.finder('id = ?'),
    findExact: (subject, role, scope) => findExact(subject, anchorOf(scope), scopeKey(scope), role),
    findCandidates: (subjectKeys, anchors, now) =>
      table.select(CANDIDATES, [listOf(subjectKeys), listOf(anchors), now]),
    findHeldBy: (subjectKeys, now) => table.list(`WHERE subject_key IN ${ANY} AND ${LIVE}`, [listOf(subjectKeys), now]),
    findCovering: (resource, now) =>
      table.list(`WHERE scope_key IN ${ANY} AND ${LIVE}`, [listOf(coveringScopeKeys(resource)), now]),
    list: (filter, page, now) => table.page(...listQuery(filter, now), page),
    setExpiry: (grantId, expiresAt) => table.update('id = ?', [grantId], (grant) => ({ ...grant, expiresAt })),
    remove: (ids) => table.remove(`id IN ${ANY}`, [listOf(ids)]),
    removeExpired: (now) => table.removeExpired(now),
  };
}
