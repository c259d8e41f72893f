import type { Grant } from '../../domain/access/grant.ts';
import { ReasonedError, refusal } from '../../domain/errors.ts';
import type { Group } from '../../domain/groups/group.ts';
import { userSubject } from '../../domain/subject.ts';
import type { Account } from '../../domain/users/account.ts';
import type { NewGrant } from '../access/grant-manager.ts';
import { raisingPortalVersion } from '../access/owner-changes.ts';
import type { GroupWriter } from '../groups/group-writer.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { Managers } from './managers.ts';
import type { SolelyOwned } from './sole-ownership.ts';

interface Deps
  extends Needs<
    'portals' | 'userDirectory' | 'guard' | 'grantManager' | 'selfGrants' | 'exclusiveRoles' | 'accountStatusCheck'
  > {
  managers: Managers;
  groupWriter: GroupWriter;
}

export interface HandOver {
  readonly to: string;
  /** Of the leaver's other roles, those that the caller may not hand out. */
  readonly grantsLeft: ReadonlySet<Grant>;
  /** Those that stay as they are, since the successor could not change them. */
  readonly groupsLeft: readonly Group[];
  run(): Promise<void>;
}

/** Hands what a leaver alone looked after to someone else. */
export class Succession {
  constructor(private readonly deps: Deps) {}

  /** Refuses now whatever the caller could not do by hand, so that nothing is half done. */
  async prepare(leaver: Account, owned: SolelyOwned, successorId: string, call: Call): Promise<HandOver> {
    const caller = callerOf(call);
    const obstacle = await this.deps.guard.obstacleToGranting(caller, owned.grants);
    if (obstacle) throw refusal('mayNotHandOn', { obstacle });
    const grantsLeft = new Set(await this.deps.guard.beyondReach(caller, owned.otherGrants));
    const otherGrants = owned.otherGrants.filter((grant) => !grantsLeft.has(grant));
    // Once the successor has the role in charge, a second run would not know what goes with it. So that comes last.
    const grants = [...otherGrants, ...owned.grants];
    const successor = await this.deps.userDirectory.accountFor(successorId, call);
    if (successor.uid === leaver.uid || !this.deps.accountStatusCheck.isStillHere(successor))
      throw refusal('unfitSuccessor');
    const subject = userSubject(successor);
    const reason = `Handed on from ${leaver.userId}.`;
    const all: NewGrant[] = [];
    for (const { role, scope, expiresAt } of grants)
      all.push(await this.deps.selfGrants.bound({ subject, role, scope, expiresAt, reason }, caller));
    const conflict = await this.deps.exclusiveRoles.obstacleToGrants(all);
    if (conflict) throw new ReasonedError(conflict);
    const groupsLeft = await this.groupsBeyond(successor, { ...owned, otherGrants });
    const groups = owned.groups.filter((group) => !groupsLeft.includes(group));
    if (groups.length > 0) await this.deps.selfGrants.requireMayAppoint(subject, caller, groups);
    const run = async (): Promise<void> => {
      for (const grant of all)
        await raisingPortalVersion(this.deps.portals, grant, () => this.deps.grantManager.giveAtLeast(grant, call));
      for (const group of groups) await this.deps.groupWriter.setManager(group, subject, call);
    };
    return { to: successor.userId, grantsLeft, groupsLeft, run };
  }

  /** Those that hold a role which the successor could not hand out, even with all that they are about to get. */
  async groupsBeyond(successor: Account, { grants, otherGrants, groups }: SolelyOwned): Promise<Group[]> {
    const [gained, beyond]: [Grant[], Group[]] = [[...grants, ...otherGrants], []];
    for (const group of groups)
      if (!(await this.deps.managers.couldChange(successor, group, {}, gained))) beyond.push(group);
    return beyond;
  }
}
