import type { Grant } from '../../domain/access/grant.ts';
import { actsAsSuperAdmin, type Principal } from '../../domain/access/principal.ts';
import { refusal } from '../../domain/errors.ts';
import type { Group } from '../../domain/groups/group.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import { groupSubject, subjectKey } from '../../domain/subject.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import { callerOf } from '../use-case/call.ts';
import type { Guard } from '../use-case/guard.ts';
import type { PermissionPolicy } from '../use-case/use-case.ts';

export interface AboutGroup {
  readonly group: string;
}

/** Its manager, and whoever manages users or configures. */
export async function requireInCharge(caller: Caller, group: Group, guard: Guard): Promise<void> {
  const isManager = !caller.narrowing && group.manager !== null && group.manager.uid === caller.account?.uid;
  if (!isManager) await guard.requireDuty(caller, 'manageUsers', 'configure');
}

/** The group's grants that keep this person from changing it. */
export async function grantsInTheWay(principal: Principal, group: Group, guard: Guard): Promise<Grant[]> {
  return guard.beyondReach(principal, await guard.grantsOf([subjectKey(groupSubject(group))]));
}

/**
 * Changing a group is as strong as granting its roles, so it takes the right to hand out each of them. That alone is not
 * enough: any owner could otherwise take over a group by granting it a role, and portals also trust a group's name.
 */
export function canChangeGroup(subjects: SubjectResolver): PermissionPolicy<AboutGroup> {
  return async (input, call, guard) => {
    const caller = callerOf(call);
    // They have the duty, and asking for it records its use.
    if (actsAsSuperAdmin(caller)) return guard.requireDuty(caller, 'manageUsers');
    const group = await subjects.requireGroup(input.group);
    await requireInCharge(caller, group, guard);
    const [grant] = await grantsInTheWay(caller, group, guard);
    if (grant) throw refusal('groupHoldsMore', await guard.policyFinder.named(grant));
  };
}
