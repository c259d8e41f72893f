import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import { endOf, type Grant } from '../../domain/access/grant.ts';
import { OWNER_ROLE } from '../../domain/access/portal-roles.ts';
import { subjectKeysOf } from '../../domain/access/principal.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import { covers, PORTAL } from '../../domain/access/scope.ts';
import type { Group } from '../../domain/groups/group.ts';
import { subjectKey, userSubject } from '../../domain/subject.ts';
import { compareText } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import { firstCovering } from '../access/holders.ts';
import type { Needs } from '../needs.ts';
import type { Owners } from './owners.ts';

/** The most roles of one leaver that are listed or handed on at once. */
export const MAX_CHARGES = 500;
const MAX_GRANTS = 100;
const HELD_AT_ONCE = 5000;

/** What would be left with nobody to look after it. */
export interface SolelyOwned {
  /** Their roles that hand out others, where nobody else but super admins can. */
  readonly grants: readonly Grant[];
  /** Their other roles in those apps: their own, and those of a group through which they are in charge there. */
  readonly otherGrants: readonly Grant[];
  readonly groups: readonly Group[];
  /** There may be more than are listed. */
  readonly hasMore: boolean;
}

/** Finds what a person alone owns or manages. */
export class SoleOwnership {
  constructor(
    private readonly deps: Needs<'policyFinder' | 'grants' | 'groups' | 'clock' | 'scheduler'> & { owners: Owners },
  ) {}

  /** It looks at no more than `most` of the grants that they hold. */
  async of(account: Account, most = Infinity): Promise<SolelyOwned> {
    const groups: Group[] = [];
    for await (const batch of this.deps.groups.scan())
      groups.push(...batch.filter(({ manager }) => manager?.uid === account.uid));
    const { grants, hasMore } = await this.chargesOf(account, most);
    return { grants, otherGrants: await this.goingWith(grants, account), groups, hasMore };
  }

  private async goingWith(charges: readonly Grant[], account: Account): Promise<Grant[]> {
    const policy = this.deps.policyFinder.base;
    const inApps = charges.filter(({ scope }) => !(PORTAL in scope) && policy.resourceOf(scope));
    if (inApps.length === 0) return [];
    const ids = new Set(charges.map(({ id }) => id));
    const ownKey = subjectKey(userSubject(account));
    const holders = new Set([ownKey, ...inApps.map(({ subject }) => subjectKey(subject))]);
    const held = await this.deps.grants.findHeldBy([...holders], this.deps.clock.now());
    const goesWith = (charge: Grant, { scope, subject }: Grant): boolean =>
      covers(charge.scope, scope) && [ownKey, subjectKey(charge.subject)].includes(subjectKey(subject));
    const goesAlong = (grant: Grant): boolean =>
      !ids.has(grant.id) && !grant.requestId && inApps.some((charge) => goesWith(charge, grant));
    const chosen = await this.deps.scheduler.map(held, (it) => (goesAlong(it) && !policy.isInert(it) ? [it] : []));
    return chosen.flat().sort((a, b) => compareText(a.id, b.id));
  }

  private async chargesOf(account: Account, most: number): Promise<Pick<SolelyOwned, 'grants' | 'hasMore'>> {
    const grants: Grant[] = [];
    const filter = { subjectKeys: subjectKeysOf(account) };
    const limit = Math.min(most, HELD_AT_ONCE);
    for (let offset = 0; offset < most; offset += limit) {
      const { items, hasMore } = await this.deps.grants.list(filter, { offset, limit }, this.deps.clock.now());
      const policy = await this.deps.policyFinder.forGrants(items);
      for (const grant of items) {
        if (grant.requestId || policy.isInert(grant) || policy.grantingPermissionsOf(grant.role).length === 0) continue;
        if (grants.length === MAX_CHARGES) return { grants, hasMore: true };
        if (!(await this.hasPeer(grant, account, policy))) grants.push(grant);
      }
      if (!hasMore) return { grants, hasMore };
    }
    return { grants, hasMore: true };
  }

  /** Someone whose role ends sooner, such as one that they asked for, is no successor. */
  private async hasPeer(grant: Grant, { uid }: Account, policy: AccessPolicy): Promise<boolean> {
    const [first = '', ...others] = policy.grantingPermissionsOf(grant.role);
    const on = grant.scope;
    const roles = policy
      .rolesWith({ permission: first, on })
      .filter((role) => others.every((permission) => policy.roleGives(role, { permission, on })));
    // A portal's owners hand out all of its roles.
    if (isPortalRole(grant.role)) roles.push(OWNER_ROLE);
    const { items } = await firstCovering(this.deps.grants, grant.scope, roles, MAX_GRANTS, this.deps.clock.now());
    return (await this.deps.owners.heldUntil(items, { userUids: new Set([uid]) })) >= endOf(grant);
  }
}
