import type { Decision } from '../../domain/access/permission-validator.ts';
import { ENTER } from '../../domain/access/portal-roles.ts';
import { nobody, type Principal } from '../../domain/access/principal.ts';
import { checkBatch } from '../../domain/paging.ts';
import { subjectKey, userSubject } from '../../domain/subject.ts';
import type { AboutUserOrSelf } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { isSelf } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { PastPeople } from './moments/past-people.ts';
import { selfOrCanCheckAccess } from './policies.ts';

export interface RawQuestion {
  readonly permission: string;
  readonly on: unknown;
}

interface Input extends AboutUserOrSelf {
  readonly questions: readonly RawQuestion[];
  /** Left out, now. */
  readonly at?: number | undefined;
  /** Nobody will act on the answer, so it is no use of the access. */
  readonly dryRun?: boolean | undefined;
}

type Deps = Needs<
  'policyFinder' | 'validator' | 'recordingValidator' | 'principalResolver' | 'stepUps' | 'moments' | 'guard'
>;

export class CheckAccess implements UseCase<Input, Decision[]> {
  readonly writes = 'never';
  readonly policy = selfOrCanCheckAccess;

  constructor(private readonly deps: Deps) {}

  async run({ questions, userId, at, dryRun }: Input, call: Call): Promise<Decision[]> {
    if (at !== undefined) return this.decideAt(at, checkBatch(questions, 'questions'), userId, call);
    const policy = await this.deps.policyFinder.forQuestions(checkBatch(questions, 'questions'));
    const checked = questions.map((question) => policy.question(question));
    const validator = dryRun ? this.deps.validator : this.deps.recordingValidator;
    const decisions = await validator.decide(await this.deps.principalResolver.about(userId, call), checked);
    // About someone else there is no sign-in to judge.
    if (!checked.some(({ permission }) => permission === ENTER) || !isSelf(userId, call)) return decisions;
    const unmet = await Promise.all(checked.map((question) => this.deps.stepUps.neededFor(question, callerOf(call))));
    return decisions.map((decision, i) =>
      decision.allowed && unmet[i] ? { allowed: false, reason: unmet[i].message, grant: null } : decision,
    );
  }

  private async decideAt(
    at: number,
    questions: readonly RawQuestion[],
    userId: string | undefined,
    call: Call,
  ): Promise<Decision[]> {
    const { policyFinder, people, validator } = await this.deps.moments.past(at);
    const policy = await policyFinder.forQuestions(questions);
    const checked = questions.map((question) => policy.question(question));
    const caller = callerOf(call);
    const principal = await this.principalThen(userId ?? caller.userId, people);
    if (!isSelf(userId, call)) return validator.decide(principal, checked);
    if (this.deps.guard.methods.isOpen) return validator.decide(caller, checked);
    // Whoever had the caller's name before them is someone else.
    const isCaller = principal.subjectKeys[0] === caller.subjectKeys[0];
    if (isCaller) return validator.decide({ ...principal, narrowing: caller.narrowing }, checked);
    const mayKnow = userId !== undefined && (await this.deps.guard.hasDuty(caller, 'checkAccess'));
    return validator.decide(mayKnow ? principal : nobody(caller.userId), checked);
  }

  /** Whoever had that name or else, if they still have their account, that `sub`. */
  private async principalThen(userId: string, people: PastPeople): Promise<Principal> {
    const named = await people.principal(userId);
    const account = named.subjectKeys.length === 0 && (await this.deps.principalResolver.withSub(userId));
    if (!account) return named;
    const principal = await people.principal(account.userId);
    return principal.subjectKeys[0] === subjectKey(userSubject(account)) ? principal : named;
  }
}
