import { AccessRefusal } from '../../domain/access/access-refusal.ts';
import type { Decision } from '../../domain/access/permission-validator.ts';
import { ENTER, portalScope } from '../../domain/access/portal-roles.ts';
import type { Question } from '../../domain/access/question.ts';
import { factorBehind, lacksSecondFactor, type UnmetRequirement } from '../../domain/factors/second-factor.ts';
import { asToldTo, type Told } from '../../domain/portals/group-filter.ts';
import { MAIN_AREA, type Portal, stepUpAt } from '../../domain/portals/portal.ts';
import { maxSignInMinutesAtClient, nextTooOldAt, signInAgainAt } from '../../domain/portals/sign-in-age.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import { sidOf } from '../../domain/sessions/session.ts';
import type { SecondFactor } from '../../domain/users/factors.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf, ownAccountOf, sessionOf } from '../use-case/call.ts';

/** How a client knows a person and their sign-in. */
export interface SignInView {
  readonly subject: string;
  /** It stays when they sign in again in the same browser, whereas the session's id does not. */
  readonly sid: string;
  readonly sessionId: string;
  /** When the person was last asked who they are. Where that is not known, when their session began. */
  readonly authenticatedAt: number;
  readonly isTimeKnown: boolean;
  /** On another provider's pages, and not with a password here. */
  readonly isFederated: boolean;
  readonly isPasswordless: boolean;
  readonly secondFactor: SecondFactor | null;
}

/** All that a client is told about a person. */
export interface ClientIdentity extends SignInView {
  readonly user: Told<User>;
  readonly isEmailVerified: boolean;
  /** Those that they may enter. */
  readonly areas: readonly string[];
  /** Those that they hold on all of the portal. Undefined if it has no policy. */
  readonly roles: readonly string[] | undefined;
  /** When time alone may next take an area or a role away, as a grant expires or the sign-in grows too old. */
  readonly holdsUntil: number;
  /** The client is told only what its scopes ask for. */
  readonly claimsByScope: boolean;
}

export class ClientIdentities {
  constructor(
    private readonly deps: Needs<
      | 'validator'
      | 'recordingValidator'
      | 'heldRoles'
      | 'clock'
      | 'signInMethods'
      | 'userDirectory'
      | 'emailTrust'
      | 'useRecorder'
    >,
  ) {}

  sessionAt({ client }: Portal, call: Pick<Call, 'caller'>): SignInView {
    const { uid, userId } = ownAccountOf(call);
    const session = sessionOf(call);
    const { id, createdAt, authenticatedAt, source } = session;
    return {
      subject: client.subjectIsUserId ? userId : uid,
      sessionId: id,
      sid: sidOf(session),
      authenticatedAt: Math.min(authenticatedAt ?? createdAt, createdAt),
      isTimeKnown: authenticatedAt !== null,
      isFederated: this.deps.signInMethods.source(source)?.redirect !== undefined,
      isPasswordless: session.isPasswordless ?? false,
      secondFactor: factorBehind(callerOf(call)),
    };
  }

  /** As they stand now. It takes entry to `main`, and a recent sign-in or a second factor where that is asked for. */
  async at(
    portal: Portal,
    caller: Caller,
    { isUse = false } = {},
  ): Promise<ClientIdentity | AccessRefusal | UnmetRequirement> {
    const questionFor = (area: string) => ({ permission: ENTER, on: portalScope(portal.name, area) });
    const questions = portal.areas.map(({ name }) => questionFor(name));
    const [decisions, roles] = await Promise.all([
      isUse ? this.decideOnUse(caller, questions) : this.deps.validator.decide(caller, questions),
      this.deps.heldRoles.toldTo(portal, caller),
    ]);
    const entered = portal.areas.filter(({ isPublic }, i) => isPublic || decisions[i]?.allowed);
    if (entered[0]?.name !== MAIN_AREA) return new AccessRefusal(questionFor(MAIN_AREA), decisions[0]?.reason);
    const tooOldAt = nextTooOldAt({ ...portal, areas: entered }, caller, this.deps.clock.now());
    const tooOldFor = (minutes: number | undefined) => signInAgainAt(portal, minutes, caller, this.deps.clock);
    const tooOld = tooOldFor(maxSignInMinutesAtClient(portal));
    if (tooOld) return tooOld;
    const isWeak = lacksSecondFactor(caller);
    if (isWeak && (portal.needsSecondFactor || entered[0].needsSecondFactor)) return stepUpAt(portal);
    const areas = entered
      .filter((area) => !(isWeak && area.needsSecondFactor) && !tooOldFor(area.maxSignInMinutes))
      .map(({ name }) => name);
    if (isUse && entered[0].isPublic) this.deps.useRecorder.toldToPortal(caller);
    return {
      ...this.sessionAt(portal, { caller }),
      user: asToldTo(portal, this.deps.userDirectory.viewCaller(caller)),
      isEmailVerified: this.deps.emailTrust.isVerified(ownAccountOf({ caller })),
      areas,
      roles: roles?.map(({ name }) => name),
      holdsUntil: Math.min(
        tooOldAt,
        ...decisions.map(({ grant }) => grant?.expiresAt ?? Infinity),
        ...(roles ?? []).map(({ endsAt }) => endsAt),
      ),
      claimsByScope: portal.client.claimsByScope ?? false,
    };
  }

  /** Only entry to `main`, which comes first, is known to be used. The other areas are just listed in a claim. */
  private async decideOnUse(caller: Caller, questions: readonly Question[]): Promise<Decision[]> {
    const [main, others] = await Promise.all([
      this.deps.recordingValidator.decide(caller, questions.slice(0, 1)),
      questions.length > 1 ? this.deps.validator.decide(caller, questions.slice(1)) : [],
    ]);
    return [...main, ...others];
  }
}
