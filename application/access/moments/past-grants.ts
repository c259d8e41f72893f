import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import { type Grant, holderKey } from '../../../domain/access/grant.ts';
import type { GrantRepository } from '../../../domain/access/grant-repository.ts';
import { AREA, isPortalScope, PORTAL } from '../../../domain/access/portal-roles.ts';
import type { Scope } from '../../../domain/access/scope.ts';
import { attributeKeys, coveringScopeKeys } from '../../../domain/access/scope-keys.ts';
import { isLive } from '../../../domain/collection.ts';
import type { EarlierState, HistoryRepository } from '../../../domain/history/earlier-state.ts';
import { attributeTag, dimensionsTag, heldTag, holderTag, scopeTag } from '../../../domain/history/tags.ts';
import type { Page } from '../../../domain/paging.ts';
import { compareText } from '../../../domain/text.ts';
import { commonBound, standingAt } from '../../history/states.ts';
import { type GrantsAt, MAX_OVERLAPPING } from './moment.ts';
import { StoredGrants } from './present.ts';

/** Past this many, each holder's states are read whole. */
const MAX_TAGS = 5000;

const idOf = (grant: Grant): string => grant.id;

/** The tags of the states that `GrantsAt.near` may find. */
export function tagsNear(on: Scope, policy: AccessPolicy): string[] {
  const resource = policy.resourceOf(on);
  const names = policy.definition.dimensions.map(({ name }) => name);
  const subsetsOf = (dimensions: readonly string[]): string[] =>
    dimensions
      .reduce<string[][]>((subsets, name) => subsets.flatMap((it) => [it, [...it, name]]), [[]])
      .map(dimensionsTag);
  if (!resource) return [...subsetsOf(names), ...subsetsOf([PORTAL, AREA])];
  return [...attributeKeys(resource).map(attributeTag), ...(isPortalScope(on) ? [] : subsetsOf(names.slice(1)))];
}

/** Each read asks the store and history the same thing. All the states of a grant have the same tags. */
export class PastGrants implements GrantsAt {
  private readonly stored: StoredGrants;

  constructor(
    private readonly grants: GrantRepository,
    private readonly history: HistoryRepository,
    private readonly policy: AccessPolicy,
    private readonly at: number,
  ) {
    this.stored = new StoredGrants(grants, policy, { now: () => at });
  }

  readonly findCandidates: GrantRepository['findCandidates'] = async (subjectKeys, firstAttributes, _, resources) => {
    const present = await this.grants.findCandidates(subjectKeys, firstAttributes, this.at, resources);
    const isFew = subjectKeys.length * firstAttributes.length <= MAX_TAGS;
    const tags = subjectKeys.flatMap((key) => (isFew ? firstAttributes.map((it) => heldTag(key, it)) : holderTag(key)));
    return this.live(present, await this.history.find(tags, this.at));
  };

  async covering(on: Scope, roles: readonly string[], limit: number): Promise<Page<Grant>> {
    const present = await this.stored.covering(on, roles, limit);
    const states = await this.history.list(coveringScopeKeys(on).map(scopeTag), this.at, limit);
    const last = present.items.at(-1);
    const bound = commonBound([
      present.hasMore && last && holderKey(last),
      states.hasMore && states.items.at(-1)?.holderKey,
    ]);
    const grants = this.live(present.items, states.items).filter(({ role }) => roles.includes(role));
    if (bound === null) return { items: grants, hasMore: false };
    const known = grants.filter((grant) => compareText(holderKey(grant), bound) < 0);
    return { items: known.sort((a, b) => compareText(holderKey(a), holderKey(b))), hasMore: true };
  }

  async near(on: Scope): Promise<Grant[] | null> {
    const present = await this.stored.near(on);
    const states = present && (await this.history.list(tagsNear(on, this.policy), this.at, MAX_OVERLAPPING));
    return present && states && !states.hasMore ? this.live(present, states.items) : null;
  }

  async heldBy(subjectKeys: readonly string[]): Promise<Grant[]> {
    const present = await this.stored.heldBy(subjectKeys);
    return this.live(present, await this.history.find(subjectKeys.map(holderTag), this.at));
  }

  private live(present: readonly Grant[], states: readonly EarlierState[]): Grant[] {
    return standingAt(this.at, present, states, idOf).filter((grant) => isLive(grant, this.at));
  }
}
