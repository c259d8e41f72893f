import { ADMIT, OWNER_ROLE } from '../../domain/access/portal-roles.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import { fold } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';
import { conflictIn, type RoleConflict, type RoleConflicts } from '../policies/role-conflicts.ts';
import type { HeldPortals } from '../portals/held-portals.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { type Findings, findAmong, type Search, type Source } from './findings.ts';
import { forOwnPart } from './policies.ts';

const AT_ONCE = 500;
/** How a place starts. A portal's services come before its people. */
const [SERVICE, PERSON] = ['s', 'u'];

interface Deps extends Needs<'portalFinder' | 'portalPolicies' | 'guard' | 'scheduler'> {
  heldPortals: HeldPortals;
  roleConflicts: RoleConflicts;
}

/** In every portal for whoever may check access or configure, and for anyone else in those that they own. */
export class FindRoleConflicts implements UseCase<Search, Findings<RoleConflict>> {
  readonly writes = 'never';
  readonly policy = forOwnPart;

  constructor(private readonly deps: Deps) {}

  async run(search: Search, call: Call): Promise<Findings<RoleConflict>> {
    const { portalFinder, guard, heldPortals, scheduler } = this.deps;
    const caller = callerOf(call);
    const all = (await portalFinder.all()).filter(({ policyId }) => policyId !== undefined);
    const portals = (await guard.hasDuty(caller, 'checkAccess', 'configure'))
      ? all
      : [...(await heldPortals.among(all, caller, { role: OWNER_ROLE, permission: ADMIT })).keys()];
    return findAmong(
      portals.map((portal) => [fold(portal.name), this.sourceOf(portal)]),
      search,
      scheduler,
    );
  }

  private sourceOf(portal: Portal): Source<RoleConflict> {
    const { portalPolicies, roleConflicts } = this.deps;
    return async function* (place) {
      const policy = await portalPolicies.of(portal);
      if (!policy?.definition.exclusive?.length) return;
      const holdings = await roleConflicts.holdingsUnder(policy);
      const [isAtPeople, last] = [place.startsWith(PERSON), place.slice(1)];
      for (const [i, holding] of (isAtPeople ? [] : await holdings.ofServices()).entries())
        if (i >= Number(last)) yield { place: `${SERVICE}${i + 1}`, finding: conflictIn(holding, policy), cost: 1 };
      for await (const holding of holdings.ofPeople(isAtPeople ? last : '', AT_ONCE))
        yield { place: PERSON + fold(holding.account.userId), finding: conflictIn(holding, policy), cost: 1 };
    };
  }
}
