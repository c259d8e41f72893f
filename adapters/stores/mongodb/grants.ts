import type { Document } from 'mongodb';
import { type Grant, holderKey } from '../../../domain/access/grant.ts';
import type { GrantFilter, GrantRepository } from '../../../domain/access/grant-repository.ts';
import { attributeKeys, coveringScopeKeys, firstAttributeOf, scopeKey } from '../../../domain/access/scope-keys.ts';
import { subjectKey } from '../../../domain/subject.ts';
import { compareText } from '../../../domain/text.ts';
import { attributeRange, attributesInOrder, GROUP_KEY_RANGE, leadingScopeRange } from '../grants.ts';
import { given } from './documents.ts';
import { BY_SUBJECT_AND_SCOPE, candidateFinder } from './grant-candidates.ts';
import { BY_SUBJECT, type GrantRecords } from './grant-records.ts';
import type { Layout } from './layout.ts';

const BY_SCOPE = { scopeKey: 1, role: 1, holderKey: 1 } as const;
const BY_ATTRIBUTE = { attributes: 1, _id: 1 } as const;
const BY_ATTRIBUTE_AND_ROLE = { attributes: 1, role: 1, _id: 1 } as const;
const BY_BASIS = { basisId: 1, _id: 1 } as const;
const REQUESTED = { requestId: { $type: 'string' } } as const;

const liveAt = (now: number) => ({ expiresAt: { $not: { $lte: now } } });

/** `$nor` decides; `$or` lets the index of scopes skip most of what it would refuse. */
function lacking(dimension: string) {
  const [from, to] = leadingScopeRange(dimension);
  const [$gte, $lt] = attributeRange(dimension);
  return {
    $or: [{ scopeKey: { $lt: from } }, { scopeKey: { $gte: to } }],
    $nor: [{ attributes: { $elemMatch: { $gte, $lt } } }],
  };
}

export const GRANTS: Layout<Grant> = {
  name: 'grants',
  id: (grant) => grant.id,
  keys: {
    subjectKey: (grant) => subjectKey(grant.subject),
    anchor: (grant) => firstAttributeOf(grant.scope),
    scopeKey: (grant) => scopeKey(grant.scope),
    attributes: (grant) => attributeKeys(grant.scope),
    holderKey,
  },
  opaque: ['scope'],
  indexes: [
    { key: BY_SUBJECT_AND_SCOPE, unique: true },
    { key: BY_SUBJECT },
    { key: BY_SCOPE },
    { key: BY_ATTRIBUTE },
    { key: BY_ATTRIBUTE_AND_ROLE },
    { key: BY_BASIS, partialFilterExpression: REQUESTED },
    { key: { role: 1, _id: 1 } },
    { key: { expiresAt: 1 } },
  ],
};

/** For subjects it is left to the server, since either they or the rest of the filter may narrow more. */
function indexFor({ subjectKeys, isOfGroup, within = {}, without, role, basisIds }: GrantFilter): Document | undefined {
  if (basisIds) return BY_BASIS;
  if (subjectKeys) return undefined;
  if (Object.keys(within).length > 0) return role === undefined ? BY_ATTRIBUTE : BY_ATTRIBUTE_AND_ROLE;
  if (isOfGroup) return BY_SUBJECT;
  return without === undefined ? undefined : BY_SCOPE;
}

const MAX_STEPPED = 1000;
const STEP = 50;

/** Reads on from the last value in the order of the index, so the work grows with `limit` and not with the store. */
async function stepThrough(grants: GrantRecords, dimension: string, limit: number): Promise<string[]> {
  const [prefix, $lt] = attributeRange(dimension);
  const values = new Set<string>();
  for (let hasMore = true; hasMore && values.size < limit; ) {
    const query = { attributes: { $elemMatch: { $gt: prefix + ([...values].at(-1) ?? ''), $lt } } };
    const found = await grants.list(query, { hint: BY_ATTRIBUTE, limit: STEP });
    for (const { scope } of found) values.add(scope[dimension] ?? '');
    hasMore = found.length === STEP;
  }
  return [...values].slice(0, limit);
}

async function valuesOf(grants: GrantRecords, dimension: string, limit: number): Promise<string[]> {
  // For many values it is quicker to have the server step through the whole index, unless they exceed one answer.
  const attributes = limit > MAX_STEPPED ? await grants.distinct('attributes') : null;
  if (!attributes) return stepThrough(grants, dimension, limit);
  const [prefix] = attributeRange(dimension);
  const values = attributes.flatMap((attribute) =>
    attribute.startsWith(prefix) ? attribute.slice(prefix.length) : [],
  );
  return values.sort(compareText).slice(0, limit);
}

export function mongoGrants(grants: GrantRecords): GrantRepository {
  return {
    ...grants.collection(),
    findById: (id) => grants.find({ _id: id }),
    findByIds: (ids) => grants.list({ _id: { $in: ids } }),
    findExact: (subject, role, scope) =>
      grants.find({ subjectKey: subject, anchor: firstAttributeOf(scope), scopeKey: scopeKey(scope), role }),
    findCandidates: candidateFinder(grants),
    findHeldBy: (subjectKeys, now) => grants.list({ subjectKey: { $in: subjectKeys }, ...liveAt(now) }),
    findCovering: (resource, now) => grants.list({ scopeKey: { $in: coveringScopeKeys(resource) }, ...liveAt(now) }),
    listCovering(resource, roles, limit, now) {
      const query = { scopeKey: { $in: coveringScopeKeys(resource) }, role: { $in: roles }, ...liveAt(now) };
      return grants.page(query, { offset: 0, limit }, { sort: { holderKey: 1 }, hint: BY_SCOPE });
    },
    list(filter, page, now) {
      const { subjectKeys, isOfGroup, within = {}, without, role, basisIds } = filter;
      const attributes = attributesInOrder(within);
      const query = given({
        subjectKey:
          (subjectKeys || isOfGroup) &&
          given({ $in: subjectKeys, ...(isOfGroup && { $gte: GROUP_KEY_RANGE[0], $lt: GROUP_KEY_RANGE[1] }) }),
        attributes: attributes.length > 0 ? { $all: attributes } : undefined,
        ...(without !== undefined && lacking(without)),
        role,
        ...(basisIds && { ...REQUESTED, basisId: { $in: [...basisIds, null] } }),
        ...liveAt(now),
      });
      return grants.page(query, page, { sort: { _id: 1 }, hint: indexFor(filter) });
    },
    setExpiry: (id, expiresAt) => grants.update({ _id: id }, { $set: { expiresAt } }),
    amend: ({ id, expiresAt }, amendment) =>
      grants.update({ _id: id, expiresAt }, { $set: { basisId: null, ...amendment } }),
    amendAll: (renewals) => grants.amendAll(renewals),
    listExpired: (now, afterId, limit) =>
      grants.page(
        { expiresAt: { $lte: now }, _id: { $gt: afterId } },
        { offset: 0, limit },
        { sort: { _id: 1 }, hint: { expiresAt: 1 } },
      ),
    listValues: (dimension, limit) => valuesOf(grants, dimension, limit),
    remove: (ids) => grants.removeAll({ _id: { $in: ids } }),
    removeExpired: (now) => grants.removeExpired(now),
  };
}
