import type { Grant } from '../../domain/access/grant.ts';
import type { PortalPolicy } from '../../domain/access/portal-policy.ts';
import { portalScope } from '../../domain/access/portal-roles.ts';
import { type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import { type Holding, Holdings } from '../access/holdings.ts';
import type { Needs } from '../needs.ts';

/** Exclusive roles that one person or service holds together. */
export interface RoleConflict {
  /** A user id, or `service:NAME`. */
  readonly holder: string;
  readonly roles: readonly string[];
  /** Those by which they hold them. */
  readonly grants: readonly Grant[];
}

export function conflictIn(holding: Omit<Holding, 'account'>, portalPolicy: PortalPolicy): RoleConflict | null {
  const held = new Set(holding.grants.map(({ role }) => role));
  const grants = holding.grants
    .filter(({ role }) => portalPolicy.rivalsOf(role).some((id) => held.has(id)))
    .map((it) => holding.policy.named(it));
  const roles = [...new Set(grants.map(({ role }) => role))].sort();
  return grants.length > 0 ? { holder: holding.principal.userId, roles, grants } : null;
}

/** Finds what Gatehouse could not refuse: an outside source has changed a group, or the rule came after the grants. */
export class RoleConflicts {
  constructor(private readonly deps: Needs<'present' | 'policyFinder' | 'scheduler'>) {}

  /** The policy need not be in force. Services come first, then people in the order of the user id. */
  async under(portalPolicy: PortalPolicy, page: PageRequest): Promise<Page<RoleConflict>> {
    if (!portalPolicy.definition.exclusive?.length) return { items: [], hasMore: false };
    const found: RoleConflict[] = [];
    for await (const holding of (await this.holdingsUnder(portalPolicy)).ofAll()) {
      const conflict = conflictIn(holding, portalPolicy);
      if (conflict && found.push(conflict) > page.offset + page.limit) break;
    }
    return slicePage(found, page);
  }

  /** Of the roles that exclude others. */
  holdingsUnder(portalPolicy: PortalPolicy): Promise<Holdings> {
    const { present, policyFinder, scheduler } = this.deps;
    const roles = portalPolicy.roles.map(({ id }) => id).filter((id) => portalPolicy.rivalsOf(id).length > 0);
    return Holdings.of(
      { ...present.moment, policyFinder: policyFinder.supposing(portalPolicy) },
      portalScope(portalPolicy.record.portal),
      ({ role }) => roles.includes(role),
      scheduler,
      roles,
    );
  }
}
