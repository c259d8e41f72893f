import { AccessRefusal } from '../../domain/access/access-refusal.ts';
import { ENTER } from '../../domain/access/portal-roles.ts';
import { refusal } from '../../domain/errors.ts';
import { lacksSecondFactor, type UnmetRequirement } from '../../domain/factors/second-factor.ts';
import { asToldTo, type WithRoles } from '../../domain/portals/group-filter.ts';
import type { Place } from '../../domain/portals/place.ts';
import { entryTo, needsSecondFactor, type Portal, stepUpAt } from '../../domain/portals/portal.ts';
import { maxSignInMinutesIn, signInAgainAt } from '../../domain/portals/sign-in-age.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import type { Clock } from '../../domain/system.ts';
import type { RoleHeld } from '../access/held-roles.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';

const signedInUnlessPublic: PermissionPolicy<Place> = ({ guarded, ownStep }, call) => {
  if (ownStep !== null) throw refusal('ownPathAskedAbout');
  if (guarded.length > 0) callerOf(call);
};

/** In a public area, the portal would take a narrowed token for its owner in full, and a weak or old sign-in for a good one. */
const mayBeNamedTo = (portal: Portal, caller: Caller, clock: Clock): boolean =>
  !caller.narrowing &&
  !(portal.needsSecondFactor && lacksSecondFactor(caller)) &&
  !signInAgainAt(portal, portal.maxSignInMinutes, caller, clock);

/** A proxy's question: may this visitor go there, and who are they? Null for a stranger in a public area. */
export class VerifyEntry implements UseCase<Place, WithRoles<User> | null> {
  readonly writes = 'never';
  readonly policy = signedInUnlessPublic;

  constructor(
    private readonly deps: Needs<
      'recordingValidator' | 'heldRoles' | 'clock' | 'userDirectory' | 'refusalRecorder' | 'useRecorder'
    >,
  ) {}

  async run({ portal, areas, guarded }: Place, call: Call): Promise<WithRoles<User> | null> {
    if (guarded.length === 0) {
      if (!call.caller || !mayBeNamedTo(portal, call.caller, this.deps.clock)) return null;
      this.deps.useRecorder.toldToPortal(call.caller);
      return this.view(portal, call.caller, await this.deps.heldRoles.toldTo(portal, call.caller));
    }
    const caller = callerOf(call);
    const questions = guarded.map((on) => ({ permission: ENTER, on }));
    const [decisions, roles] = await Promise.all([
      this.deps.recordingValidator.decide(caller, questions),
      this.deps.heldRoles.toldTo(portal, caller),
    ]);
    for (const [i, question] of questions.entries()) {
      if (!decisions[i]?.allowed) throw this.noted(portal, caller, new AccessRefusal(question, decisions[i]?.reason));
    }
    const tooOld = signInAgainAt(portal, maxSignInMinutesIn(portal, areas), caller, this.deps.clock);
    if (tooOld) throw this.noted(portal, caller, tooOld);
    if (areas.some((area) => needsSecondFactor(portal, area)) && lacksSecondFactor(caller))
      throw this.noted(portal, caller, stepUpAt(portal));
    return this.view(portal, caller, roles);
  }

  private noted(portal: Portal, caller: Caller, error: AccessRefusal | UnmetRequirement): Error {
    return this.deps.refusalRecorder.atPortal('proxy', caller, entryTo(portal), error);
  }

  private view(portal: Portal, caller: Caller, roles: readonly RoleHeld[] | undefined): WithRoles<User> {
    const user = asToldTo(portal, this.deps.userDirectory.viewCaller(caller));
    return roles ? { ...user, roles } : user;
  }
}
