import type { Grant } from '../../../domain/access/grant.ts';
import type { GrantRepository } from '../../../domain/access/grant-repository.ts';
import { attributeKeys, coveringScopeKeys, firstAttributeOf, scopeKey } from '../../../domain/access/scope-keys.ts';
import { subjectKey } from '../../../domain/access/subject.ts';
import { attributeRange, attributesInOrder, leadingScopeRange } from '../grants.ts';
import { given } from './documents.ts';
import type { Layout, Records } from './records.ts';

const BY_SUBJECT = { subjectKey: 1, anchor: 1, scopeKey: 1, role: 1 } as const;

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
  },
  opaque: ['scope'],
  indexes: [
    { key: BY_SUBJECT, unique: true },
    { key: { subjectKey: 1, _id: 1 } },
    { key: { scopeKey: 1 } },
    { key: { attributes: 1, _id: 1 } },
    { key: { role: 1, _id: 1 } },
    { key: { expiresAt: 1 } },
  ],
};

export function mongoGrants(grants: Records<Grant>): GrantRepository {
  return {
    ...grants.collection(),
    findById: (id) => grants.find({ _id: id }),
    findExact: (subject, role, scope) =>
      grants.find({ subjectKey: subject, anchor: firstAttributeOf(scope), scopeKey: scopeKey(scope), role }),
    // The hint, since a plan that suits a user with ten grants would read all of those of `everyone`.
    findCandidates: (subjectKeys, firstAttributes, now) =>
      grants.list(
        { subjectKey: { $in: subjectKeys }, anchor: { $in: firstAttributes }, ...liveAt(now) },
        { hint: BY_SUBJECT },
      ),
    findHeldBy: (subjectKeys, now) => grants.list({ subjectKey: { $in: subjectKeys }, ...liveAt(now) }),
    findCovering: (resource, now) => grants.list({ scopeKey: { $in: coveringScopeKeys(resource) }, ...liveAt(now) }),
    list({ subjectKeys, within = {}, without, role }, page, now) {
      const attributes = attributesInOrder(within);
      const query = given({
        subjectKey: subjectKeys && { $in: subjectKeys },
        attributes: attributes.length > 0 ? { $all: attributes } : undefined,
        ...(without !== undefined && lacking(without)),
        role,
        ...liveAt(now),
      });
      return grants.page(query, { _id: 1 }, page);
    },
    setExpiry: (id, expiresAt) => grants.update({ _id: id }, { $set: { expiresAt } }),
    remove: (ids) => grants.removeAll({ _id: { $in: ids } }),
    removeExpired: (now) => grants.removeExpired(now),
  };
}
