import { type Principal, principalOfAccount } from '../../domain/access/principal.ts';
import type { Question } from '../../domain/access/question.ts';
import type { DatedRefusal, RefusalCause } from '../../domain/audit/recent-refusals.ts';
import { hasCode } from '../../domain/errors.ts';
import { because, type Explanation, type ReasonTaking } from '../../domain/reasons/explanation.ts';
import type { Denials } from '../access/denials.ts';
import type { AboutUser } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

export interface ExplainedRefusal extends Pick<DatedRefusal, 'at' | 'step' | 'question'> {
  readonly cause: Explanation;
  readonly remedy: Explanation;
}

/** Where there is no reason for the cause, what the person was told says it. */
const ADVICE: Readonly<Record<RefusalCause, { cause?: ReasonTaking; remedy: ReasonTaking }>> = {
  wrongPassword: { cause: 'hadWrongPassword', remedy: 'resetPassword' },
  wrongCode: { cause: 'hadWrongCode', remedy: 'resetFactorsIfLost' },
  wrongPasskey: { cause: 'hadWrongPasskey', remedy: 'resetFactorsIfLost' },
  lockedOut: { cause: 'wasLockedOut', remedy: 'waitOrReset' },
  lockedOutOfDirectory: { cause: 'wasLockedOut', remedy: 'waitForLockOut' },
  addressLockedOut: { cause: 'wasAddressLockedOut', remedy: 'waitForLockOut' },
  disabled: { cause: 'wasDisabled', remedy: 'enableAccount' },
  shutOut: { cause: 'wasShutOut', remedy: 'giveRoleUser' },
  passwordExpired: { remedy: 'resetPassword' },
  refusedBySource: { remedy: 'checkAtSource' },
  newPassword: { remedy: 'choosePassword' },
  secondFactor: { remedy: 'enrolFactor' },
  recentSignIn: { remedy: 'askToSignInAgain' },
  noGrant: { cause: 'hadNoGrant', remedy: 'askToGrant' },
  narrowedToken: { cause: 'hadNarrowedToken', remedy: 'makeWiderToken' },
  tooManySignIns: { cause: 'hadTooManySignIns', remedy: 'checkPortalForLoop' },
};

function explained({ at, step, question, cause, told }: DatedRefusal): ExplainedRefusal {
  const advice = ADVICE[cause];
  const why = told ? because('wasTold', { told }) : because(advice.cause ?? 'wasShutOut');
  return { at, step, question, cause: why, remedy: because(advice.remedy) };
}

interface Deps
  extends Needs<
    | 'recentRefusals'
    | 'refusalRecorder'
    | 'accountManager'
    | 'accountStatusCheck'
    | 'superAdmins'
    | 'resourceDates'
    | 'policyFinder'
    | 'validator'
    | 'clock'
  > {
  denials: Denials;
}

/** Why a person could not get in lately, the newest first. */
export class ListRefusals implements UseCase<AboutUser, ExplainedRefusal[]> {
  readonly writes = 'never';
  readonly policy = onDuty('manageUsers');

  constructor(private readonly deps: Deps) {}

  async run({ userId }: AboutUser): Promise<ExplainedRefusal[]> {
    const account = await this.deps.accountManager.find(userId);
    if (!account) return [];
    await this.deps.refusalRecorder.finished(account.uid);
    const refusals = await this.deps.recentRefusals.listOf(account.uid, this.deps.clock.now());
    const isActive = this.deps.accountStatusCheck.isStillHere(account);
    const principal = { ...principalOfAccount(account, this.deps.superAdmins), isActive };
    return (await Promise.all(refusals.map((refusal) => this.explain(refusal, principal)))).flat();
  }

  /** None for an app or a portal that has been deleted since, whose name may be another's now. */
  private async explain(refusal: DatedRefusal, principal: Principal): Promise<ExplainedRefusal[]> {
    const { at, cause, question } = refusal;
    if (question && (await this.deps.resourceDates.deletedAt(question.on)) > at) return [];
    if (!question || (cause !== 'noGrant' && cause !== 'narrowedToken')) return [explained(refusal)];
    if (await this.isAllowed(principal, question)) {
      return [{ ...explained(refusal), ...(cause === 'noGrant' && { remedy: because('isAllowedNow') }) }];
    }
    const lacking = explained({ ...refusal, cause: 'noGrant' });
    const expiredAt = (await this.deps.denials.explain(principal, question)).expiredGrant?.expiresAt ?? Infinity;
    return [expiredAt <= at ? { ...lacking, cause: because('hadExpiredGrant', { at: expiredAt }) } : lacking];
  }

  /** The policy may have lost the permission or a value since. */
  private async isAllowed(principal: Principal, asked: Question): Promise<boolean> {
    try {
      const [decision] = await this.deps.validator.decide(principal, [await this.deps.policyFinder.question(asked)]);
      return decision?.allowed ?? false;
    } catch (error) {
      if (hasCode(error, 'BAD_USER_INPUT')) return false;
      throw error;
    }
  }
}
