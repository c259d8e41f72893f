import { AccessRefusal } from '../../domain/access/access-refusal.ts';
import { ENTER, PORTAL } from '../../domain/access/portal-roles.ts';
import type { Principal } from '../../domain/access/principal.ts';
import { asToldTo, type WithRoles } from '../../domain/portals/group-filter.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { notNarrowed, signedIn } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { RawQuestion } from './check-access.ts';

interface Input {
  /** Null when being signed in is enough. */
  readonly question: RawQuestion | null;
}

// A portal that names no permission would take a narrowed token for its owner in full.
const signedInAndFitForQuestion: PermissionPolicy<Input> = (input, call, guard) =>
  input.question ? signedIn(input, call, guard) : notNarrowed(input, call, guard);

/** A proxy's question: may this visitor pass, and who are they? */
export class VerifyRequest implements UseCase<Input, WithRoles<User>> {
  readonly writes = 'never';
  readonly policy = signedInAndFitForQuestion;

  constructor(
    private readonly deps: Needs<
      | 'policyFinder'
      | 'recordingValidator'
      | 'heldRoles'
      | 'stepUps'
      | 'portalFinder'
      | 'userDirectory'
      | 'refusalRecorder'
      | 'useRecorder'
    >,
  ) {}

  async run({ question }: Input, call: Call): Promise<WithRoles<User>> {
    const caller = callerOf(call);
    const user = this.deps.userDirectory.viewCaller(caller);
    if (!question) return this.withAllGroups(user, caller);
    const checked = await this.deps.policyFinder.question(question);
    const portal = checked.on[PORTAL] ? await this.deps.portalFinder.find(checked.on[PORTAL]) : null;
    const [[decision], roles] = await Promise.all([
      this.deps.recordingValidator.decide(caller, [checked]),
      this.deps.heldRoles.toldTo(portal, caller),
    ]);
    const { refusalRecorder } = this.deps;
    if (!decision?.allowed)
      throw refusalRecorder.atPortal('proxy', caller, checked, new AccessRefusal(checked, decision?.reason));
    const unmet = checked.permission === ENTER && (await this.deps.stepUps.neededFor(checked, caller));
    if (unmet) throw refusalRecorder.atPortal('proxy', caller, checked, unmet);
    if (!portal) return this.withAllGroups(user, caller);
    if (checked.permission !== ENTER) this.deps.useRecorder.toldToPortal(caller);
    return { ...asToldTo(portal, user), ...(roles && { roles }) };
  }

  /** What is behind the proxy may go by a group's name, so their memberships are not known to be unused. */
  private withAllGroups(user: User, caller: Principal): User {
    if (user.groups.length > 0) this.deps.useRecorder.toldOfAllGroups(caller);
    return user;
  }
}
