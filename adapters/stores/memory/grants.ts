import { type Grant, holderKey } from '../../../domain/access/grant.ts';
import type { GrantFilter, GrantRepository } from '../../../domain/access/grant-repository.ts';
import { covers, type Scope } from '../../../domain/access/scope.ts';
import {
  attributeKey,
  attributeKeys,
  coveringScopeKeys,
  firstAttributeOf,
  scopeKey,
} from '../../../domain/access/scope-keys.ts';
import { isLive } from '../../../domain/collection.ts';
import { slicePage, toPage } from '../../../domain/paging.ts';
import { subjectKey } from '../../../domain/subject.ts';
import { compareText } from '../../../domain/text.ts';
import { amended } from '../grants.ts';
import { compoundKey, sortedBy, Table } from './table.ts';

const exactKey = (subject: string, role: string, scope: Scope): string => compoundKey(subject, role, scopeKey(scope));
const live = (grants: Grant[], now: number): Grant[] => grants.filter((grant) => isLive(grant, now));
const valueIn = (scope: Scope, dimension: string): string | never[] =>
  attributeKey(scope, dimension).startsWith(`${dimension}=`) ? (scope[dimension] ?? []) : [];

export function memoryGrants(): GrantRepository {
  const table = new Table({
    id: (grant: Grant) => grant.id,
    unique: { exact: (grant) => exactKey(subjectKey(grant.subject), grant.role, grant.scope) },
    shared: {
      subject: (grant) => [subjectKey(grant.subject)],
      scope: (grant) => [scopeKey(grant.scope)],
      attribute: (grant) => attributeKeys(grant.scope),
    },
  });

  function matching({ subjectKeys, isOfGroup, within = {}, without, role, basisIds }: GrantFilter): Grant[] {
    const [attribute] = attributeKeys(within);
    const unowned = () => (attribute === undefined ? table.all() : table.filter('attribute', [attribute]));
    const candidates = subjectKeys ? table.filter('subject', subjectKeys) : unowned();
    return candidates.filter(
      (grant) =>
        covers(within, grant.scope) &&
        (!isOfGroup || grant.subject.kind === 'group') &&
        (without === undefined || !Object.hasOwn(grant.scope, without)) &&
        (role === undefined || grant.role === role) &&
        (!basisIds || (grant.requestId && (!grant.basisId || basisIds.includes(grant.basisId)))),
    );
  }

  return {
    ...table.collection(),
    findById: async (id) => table.get(id),
    findByIds: async (ids) => [...new Set(ids)].flatMap((id) => table.get(id) ?? []),
    findExact: async (subject, role, scope) => table.find('exact', exactKey(subject, role, scope)),
    async findCandidates(subjectKeys, firstAttributes, now) {
      const wanted = new Set(firstAttributes);
      return live(table.filter('subject', subjectKeys), now).filter(({ scope }) => wanted.has(firstAttributeOf(scope)));
    },
    findHeldBy: async (subjectKeys, now) => live(table.filter('subject', subjectKeys), now),
    findCovering: async (resource, now) => live(table.filter('scope', coveringScopeKeys(resource)), now),
    async listCovering(resource, roles, limit, now) {
      const covering = live(table.filter('scope', coveringScopeKeys(resource)), now);
      return toPage(
        sortedBy(
          covering.filter(({ role }) => roles.includes(role)),
          holderKey,
        ),
        limit,
      );
    },
    async list(filter, page, now) {
      const grants = sortedBy(live(matching(filter), now), (grant) => grant.id);
      return slicePage(grants, page);
    },
    setExpiry: async (id, expiresAt) => table.change(id, (grant) => ({ ...grant, expiresAt })),
    amend: async (held, amendment) => table.change(held.id, (grant) => amended(grant, held, amendment)),
    amendAll: async (renewals) =>
      renewals.filter((it) => table.change(it[0].id, (grant) => amended(grant, ...it))).map(([{ id }]) => id),
    async listExpired(now, afterId, limit) {
      const expired = table.all().filter((grant) => !isLive(grant, now) && compareText(grant.id, afterId) > 0);
      return toPage(
        sortedBy(expired, (grant) => grant.id),
        limit,
      );
    },
    listValues: async (dimension, limit) =>
      [...new Set(table.all().flatMap(({ scope }) => valueIn(scope, dimension)))].sort(compareText).slice(0, limit),
    remove: async (ids) => table.removeMany(ids),
    removeExpired: table.removeExpired,
  };
}
