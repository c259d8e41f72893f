import { AREA, PORTAL, portalScope } from '../../domain/access/portal-roles.ts';
import type { Principal } from '../../domain/access/principal.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { groupBy } from '../../domain/lists.ts';
import { MAX_AREAS } from '../../domain/portals/areas.ts';
import { MAX_PORTALS, type Portal } from '../../domain/portals/portal.ts';
import { fold } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';

/** A portal's role, and the permission that it gives. */
interface Right {
  readonly role: string;
  readonly permission: string;
}

/** Where someone holds one of the portals' roles. The grants only suggest, and the validator decides. */
export class HeldPortals {
  constructor(private readonly deps: Needs<'grants' | 'validator' | 'clock' | 'scheduler'>) {}

  /** For each of these portals in which they hold it, the index of the first area that it covers. */
  async among(
    portals: readonly Portal[],
    principal: Principal,
    { role, permission }: Right,
  ): Promise<Map<Portal, number>> {
    const held = await this.scopesByPortal(principal, role);
    const suggested = await this.deps.scheduler.map(portals, (portal) => {
      const scopes = held ? (held.get(fold(portal.name)) ?? []) : [{}];
      const narrowedTo = principal.narrowing?.scope[AREA];
      const index = portal.areas.findIndex(({ name }) => {
        const covers = (area: string | undefined): boolean => area === undefined || area === fold(name);
        return covers(narrowedTo) && scopes.some((scope: Scope) => covers(scope[AREA]));
      });
      return { portal, index, on: portalScope(portal.name, portal.areas[index]?.name) };
    });
    const asked = suggested.filter(({ index }) => index >= 0);
    const decisions = await this.deps.validator.decide(
      principal,
      asked.map(({ on }) => ({ permission, on })),
    );
    return new Map(asked.filter((_, i) => decisions[i]?.allowed).map(({ portal, index }) => [portal, index]));
  }

  /** Null for a super admin, who needs no grant. */
  private async scopesByPortal(
    { subjectKeys, isSuperAdmin }: Principal,
    role: string,
  ): Promise<Map<string, Scope[]> | null> {
    if (isSuperAdmin) return null;
    const page = { offset: 0, limit: MAX_PORTALS * MAX_AREAS };
    const { items } = await this.deps.grants.list({ subjectKeys, role }, page, this.deps.clock.now());
    return groupBy(
      items.map((grant) => grant.scope),
      (scope) => scope[PORTAL] ?? '',
    );
  }
}
