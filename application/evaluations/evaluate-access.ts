import type { Decision } from '../../domain/access/permission-validator.ts';
import { PORTAL } from '../../domain/access/portal-roles.ts';
import type { Principal } from '../../domain/access/principal.ts';
import type { Question } from '../../domain/access/question.ts';
import { explanationOf } from '../../domain/errors.ts';
import { groupBy } from '../../domain/lists.ts';
import { checkBatch } from '../../domain/paging.ts';
import { because, type Explanation } from '../../domain/reasons/explanation.ts';
import { unlessInvalid } from '../../domain/recovery.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { AskedPolicies, AskedPolicy, DescribedResource } from './asked-policies.ts';
import { type AskedSubjects, isFound, type NamedSubject } from './asked-subjects.ts';
import { portalOrCanCheckAccess } from './policies.ts';
import type { RequestableRoles } from './requestable-roles.ts';

export interface Evaluation {
  readonly subject: NamedSubject;
  readonly action: string;
  readonly resource: DescribedResource;
}

interface Input {
  readonly evaluations: readonly Evaluation[];
}

export interface Outcome {
  /** Null if it is allowed. */
  readonly denial: Explanation | null;
  /** What is missing, if the person could ask for a role that gives it. */
  readonly requestable?: Question;
}

interface Asked {
  readonly position: number;
  readonly subject: NamedSubject;
  readonly principal: Principal;
  readonly question: Question;
}

type About = Pick<Asked, 'subject' | 'question'>;
type Denied = readonly [Asked, Decision | undefined];

const ALLOWED: Outcome = { denial: null };
const UNDECIDED = because('fault');

/** A portal is told nothing of a person but the id that it sent: no other name, no group, and nothing about their email. */
function denialOf({ subject, question }: About, decision: Decision | undefined): Explanation {
  const { permission, on, portalPolicy } = question;
  if (!portalPolicy) return because('accessDenied', { decision: decision?.reason ?? '', permission, scope: on });
  const { [PORTAL]: _, ...scope } = on;
  const lack = { subject: subject.id, permission, scope };
  const attribute = portalPolicy.dependsOnOwner(permission) && portalPolicy.definition.owner?.attribute;
  return attribute ? because('lacksRoleOrOwnership', { ...lack, attribute }) : because('lacksRole', lack);
}

const refused = (about: About, decision: Decision | undefined, mayRequest = false): Outcome => ({
  denial: denialOf(about, decision),
  ...(mayRequest && { requestable: about.question }),
});

interface Deps extends Needs<'recordingValidator' | 'scheduler'> {
  askedPolicies: AskedPolicies;
  askedSubjects: AskedSubjects;
  requestableRoles: RequestableRoles;
}

/** Answers a program's questions in order. What the policy or the store does not know is denied, and fails no other question. */
export class EvaluateAccess implements UseCase<Input, Outcome[]> {
  readonly writes = 'never';
  readonly policy = portalOrCanCheckAccess;

  constructor(private readonly deps: Deps) {}

  run({ evaluations }: Input, call: Call): Promise<Outcome[]> {
    const only = evaluations.length === 1 && evaluations[0];
    return only ? this.one(only, call) : this.many(evaluations, call);
  }

  /** Most requests have one question, and are spared the sorting that lets many share their reads. */
  private async one({ subject, action, resource }: Evaluation, call: Call): Promise<Outcome[]> {
    const policy = await this.deps.askedPolicies.of(call);
    const question = unlessInvalid(() => policy.question(action, resource), explanationOf);
    if ('reason' in question) return [{ denial: question }];
    const principal = await this.deps.askedSubjects.find(subject, call);
    if (!isFound(principal)) return [{ denial: principal }];
    const questions = [question];
    const decision = (await this.deps.recordingValidator.decide(principal, questions, questions))[0];
    if (decision?.allowed) return [ALLOWED];
    const mayRequest = await this.deps.requestableRoles.exist(principal, question, policy);
    return [refused({ subject, question }, decision, mayRequest)];
  }

  private async many(evaluations: readonly Evaluation[], call: Call): Promise<Outcome[]> {
    const { askedPolicies, askedSubjects, recordingValidator: validator, scheduler } = this.deps;
    const policy = await askedPolicies.of(call);
    const subjects = checkBatch(evaluations, 'evaluations').map(({ subject }) => subject);
    const principals = await askedSubjects.findAll(subjects, call);
    const asked: Asked[] = [];
    const outcomes = await scheduler.map(evaluations, ({ subject, action, resource }, position): Outcome => {
      const question = unlessInvalid(() => policy.question(action, resource), explanationOf);
      if ('reason' in question) return { denial: question };
      const principal = principals[position];
      if (isFound(principal)) asked.push({ position, subject, principal, question });
      // It stays denied unless a decision replaces it.
      return { denial: principal && !isFound(principal) ? principal : UNDECIDED };
    });
    const denied: Denied[] = [];
    await Promise.all(
      [...groupBy(asked, ({ principal }) => principal)].map(async ([principal, own]) => {
        const decisions = await validator.decide(
          principal,
          own.map(({ question }) => question),
          asked,
        );
        for (const [i, it] of own.entries()) {
          if (decisions[i]?.allowed) outcomes[it.position] = ALLOWED;
          else denied.push([it, decisions[i]]);
        }
      }),
    );
    if (denied.length > 0)
      for (const [position, outcome] of await this.explain(denied, policy)) outcomes[position] = outcome;
    return outcomes;
  }

  /** All at once, so that they share any read. */
  private async explain(denied: readonly Denied[], policy: AskedPolicy): Promise<[position: number, Outcome][]> {
    const { requestableRoles, scheduler } = this.deps;
    const mayRequest = await Promise.all(
      denied.map(([it]) => requestableRoles.exist(it.principal, it.question, policy)),
    );
    return scheduler.map(denied, ([it, decision], i) => [it.position, refused(it, decision, mayRequest[i])]);
  }
}
