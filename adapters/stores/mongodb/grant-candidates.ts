// The read of grants behind every decision.
import type { Grant } from '../../../domain/access/grant.ts';
import type { GrantRepository } from '../../../domain/access/grant-repository.ts';
import type { Scope } from '../../../domain/access/scope.ts';
import { isLive } from '../../../domain/collection.ts';
import { groupBy } from '../../../domain/lists.ts';
import { subjectKey } from '../../../domain/subject.ts';
import { exactScopes } from '../grants.ts';
import type { GrantRecords } from './grant-records.ts';
import { sharedQuery } from './shared-query.ts';

/** `anchor` is the released name of a scope's first attribute. */
export const BY_SUBJECT_AND_SCOPE = { subjectKey: 1, anchor: 1, scopeKey: 1, role: 1 } as const;

/** Up to this many, naming every scope that can cover a resource costs less than reading grants that do not. */
const FEW_SCOPES = 32;
const MAX_SCOPES = 20_000;
const MAX_SHARED_RESOURCES = 8;
/** What a read by first attributes may find, before it is given up for one by whole scopes. */
const EXPECTED_GRANTS = { inAll: 50, perResource: 4 };

interface Ask {
  readonly subjectKeys: readonly string[];
  readonly firstAttributes: readonly string[];
  readonly resources: readonly Scope[];
}

const distinct = (items: Iterable<string>): string[] => [...new Set(items)];

export function candidateFinder(grants: GrantRecords): GrantRepository['findCandidates'] {
  // The hint, since a plan that suits a user with ten grants would read all of those of `everyone`.
  const hint = BY_SUBJECT_AND_SCOPE;

  async function find({ subjectKeys, firstAttributes, resources }: Ask): Promise<Grant[]> {
    const wide = { subjectKey: { $in: subjectKeys }, anchor: { $in: firstAttributes } };
    let scopes = exactScopes(resources, FEW_SCOPES);
    if (!scopes) {
      const limit = EXPECTED_GRANTS.inAll + EXPECTED_GRANTS.perResource * resources.length;
      const found = await grants.list(wide, { hint, limit });
      if (found.length < limit) return found;
      scopes = exactScopes(resources, MAX_SCOPES);
    }
    if (!scopes?.size) return grants.list(wide, { hint });
    return grants.list(
      { ...wide, anchor: { $in: distinct(scopes.values()) }, scopeKey: { $in: [...scopes.keys()] } },
      { hint },
    );
  }

  const findForAll = sharedQuery(async (asks: readonly Ask[]): Promise<ReadonlyMap<string, Grant[]>> => {
    const found = await find({
      subjectKeys: distinct(asks.flatMap((ask) => ask.subjectKeys)),
      firstAttributes: distinct(asks.flatMap((ask) => ask.firstAttributes)),
      resources: asks.flatMap((ask) => ask.resources),
    });
    return groupBy(found, (grant) => subjectKey(grant.subject));
  });

  async function findShared(ask: Ask): Promise<Grant[]> {
    const bySubject = await findForAll(ask);
    return distinct(ask.subjectKeys).flatMap((key) => bySubject.get(key) ?? []);
  }

  return async (subjectKeys, firstAttributes, now, resources = []) => {
    const isSmall = resources.length > 0 && resources.length <= MAX_SHARED_RESOURCES;
    const found =
      (await grants.heldBy(subjectKeys, resources.length > 0 ? firstAttributes : null)) ??
      (await (isSmall ? findShared : find)({ subjectKeys, firstAttributes, resources }));
    return found.filter((grant) => isLive(grant, now));
  };
}
