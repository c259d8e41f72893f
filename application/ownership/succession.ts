import { ReasonedError, refusal } from '../../domain/errors.ts';
import { userSubject } from '../../domain/subject.ts';
import { type Account, mayEnter } from '../../domain/users/account.ts';
import type { NewGrant } from '../access/grant-manager.ts';
import { raisingPortalVersion } from '../access/owner-changes.ts';
import type { GroupWriter } from '../groups/group-writer.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { SolelyOwned } from './sole-ownership.ts';

interface Deps extends Needs<'portals' | 'userDirectory' | 'guard' | 'grantManager' | 'selfGrants' | 'exclusiveRoles'> {
  groupWriter: GroupWriter;
}

/** Hands what a leaver alone looked after to someone else. */
export class Succession {
  constructor(private readonly deps: Deps) {}

  /** Refuses now whatever the caller could not do by hand, so that nothing is half done. */
  async prepare(
    leaver: Account,
    { grants, groups }: SolelyOwned,
    successorId: string,
    call: Call,
  ): Promise<{ readonly to: string; run(): Promise<void> }> {
    const caller = callerOf(call);
    const obstacle = await this.deps.guard.obstacleToGranting(caller, grants);
    if (obstacle) throw refusal('mayNotHandOn', { obstacle });
    const successor = await this.deps.userDirectory.accountFor(successorId, call);
    if (successor.uid === leaver.uid || !mayEnter(successor)) throw refusal('unfitSuccessor');
    const subject = userSubject(successor);
    const reason = `Handed on from ${leaver.userId}.`;
    const all: NewGrant[] = [];
    for (const { role, scope, expiresAt } of grants)
      all.push(await this.deps.selfGrants.bound({ subject, role, scope, expiresAt, reason }, caller));
    const conflict = await this.deps.exclusiveRoles.obstacleToGrants(all);
    if (conflict) throw new ReasonedError(conflict);
    if (groups.length > 0) await this.deps.selfGrants.requireMayAppoint(subject, caller);
    const run = async (): Promise<void> => {
      for (const grant of all)
        await raisingPortalVersion(this.deps.portals, grant, () => this.deps.grantManager.giveAtLeast(grant, call));
      for (const group of groups) await this.deps.groupWriter.setManager(group, subject, call);
    };
    return { to: successor.userId, run };
  }
}
