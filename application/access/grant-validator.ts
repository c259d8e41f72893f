import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import { HeldGrants } from '../../domain/access/decide.ts';
import type { Grant } from '../../domain/access/grant.ts';
import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import type { Decision, PermissionValidator } from '../../domain/access/permission-validator.ts';
import type { PolicyFinder } from '../../domain/access/policy-finder.ts';
import type { PortalPolicy } from '../../domain/access/portal-policy.ts';
import type { Principal } from '../../domain/access/principal.ts';
import { isForPortalPolicy, type Question } from '../../domain/access/question.ts';
import { covers, type Scope } from '../../domain/access/scope.ts';
import { candidateAttributes } from '../../domain/access/scope-keys.ts';
import type { UseWitness } from '../../domain/access/use-witness.ts';
import { groupBy } from '../../domain/lists.ts';
import { subjectKey } from '../../domain/subject.ts';
import type { Clock, Scheduler } from '../../domain/system.ts';
import { batched, union } from '../support/batching.ts';
import type { EmailOwners } from './email-owners.ts';

interface Ask {
  readonly principal: Principal;
  readonly questions: readonly Pick<Question, 'on'>[];
  readonly request?: object | undefined;
}

// A caller belongs to one request. Joined with other requests, it would have to look through their grants too.
const requestOf = ({ principal, request }: Ask): object | null => request ?? ('via' in principal ? principal : null);

function turnsOnEmail({ permission, on, owner }: Question, policy: AccessPolicy): boolean {
  const portalPolicy = owner === undefined ? null : policy.portalPolicyOf(on);
  return portalPolicy?.definition.owner?.is === 'email' && portalPolicy.dependsOnOwner(permission);
}

interface Deps {
  readonly policyFinder: PolicyFinder;
  readonly grants: Pick<GrantRepository, 'findCandidates'>;
  readonly emailOwners: EmailOwners;
  readonly clock: Clock;
  readonly scheduler: Scheduler;
}

/** Answers any number of questions from one read of the stored grants. */
export class GrantValidator implements PermissionValidator {
  private readonly findTogether = batched((asks: Ask[]) => this.findFor(asks), requestOf);

  constructor(private readonly deps: Deps) {}

  async decide(
    principal: Principal,
    questions: readonly Question[],
    request?: object,
    witness?: UseWitness,
  ): Promise<Decision[]> {
    const ofPortals = questions.some(isForPortalPolicy) ? questions.filter(isForPortalPolicy) : null;
    const dependsOnGrants = principal.isActive && (ofPortals || (!principal.isSuperAdmin && questions.length > 0));
    const ask = { principal, questions, request };
    // Questions that are their own request have nothing to wait for.
    const found = dependsOnGrants ? await (request === questions ? this.findFor([ask]) : this.findTogether(ask)) : null;
    const policy = ofPortals
      ? (this.knownPolicy(ofPortals) ?? (await this.deps.policyFinder.forQuestions(ofPortals)))
      : this.deps.policyFinder.base;
    const needsEmail = principal.isActive && ofPortals?.some((question) => turnsOnEmail(question, policy));
    const address = needsEmail ? await this.deps.emailOwners.addressOf(principal) : null;
    let held: HeldGrants | undefined;
    const arrange = (): HeldGrants => {
      const grants: Grant[] = [];
      for (const key of principal.subjectKeys) for (const grant of found?.get(key) ?? []) grants.push(grant);
      return new HeldGrants(policy, principal, grants, address);
    };
    // Arranging is part of the work that may have to wait its turn.
    return await this.deps.scheduler.map(questions, (question) => {
      held ??= arrange();
      const decision = held.decide(question);
      if (witness && decision.allowed) held.tellOfUse(question, witness);
      return decision;
    });
  }

  /** The same validator, with the same shared reads, for decisions that count as a use of what allows them. */
  witnessedBy(witness: UseWitness): PermissionValidator {
    return { decide: (principal, questions, request) => this.decide(principal, questions, request, witness) };
  }

  /** Their live grants that cover a resource. It shares the read of a decision that is asked for in the same turn. */
  async grantsCovering(principal: Principal, on: Scope): Promise<Grant[]> {
    const found = await this.findTogether({ principal, questions: [{ on }] });
    return principal.subjectKeys.flatMap((key) => found.get(key) ?? []).filter(({ scope }) => covers(scope, on));
  }

  /** By subject key. */
  private async findFor(asks: readonly Ask[]): Promise<ReadonlyMap<string, Grant[]>> {
    const only = asks.length === 1 ? asks[0] : undefined;
    const subjectKeys = only?.principal.subjectKeys ?? union(asks.map((ask) => ask.principal.subjectKeys));
    const scopes = (only?.questions ?? asks.flatMap((ask) => ask.questions)).map(({ on }) => on);
    const resources = scopes.length > 1 ? [...new Set(scopes)] : scopes;
    const grants = await this.deps.grants.findCandidates(
      subjectKeys,
      candidateAttributes(resources),
      this.deps.clock.now(),
      resources,
    );
    return groupBy(grants, (grant) => subjectKey(grant.subject));
  }

  /** Null unless each question has brought its portal's policy along. */
  private knownPolicy(questions: readonly Question[]): AccessPolicy | null {
    const known = new Map<string, PortalPolicy>();
    for (const { portalPolicy } of questions) {
      if (!portalPolicy) return null;
      known.set(portalPolicy.record.portal, portalPolicy);
    }
    return this.deps.policyFinder.base.knowing(known);
  }
}

/** A program's validator knows no portal's policy, and would take a portal's permission for the policy file's of that name. */
export function exceptPortalPolicies(programs: PermissionValidator, own: PermissionValidator): PermissionValidator {
  return {
    async decide(principal, questions, request) {
      if (!questions.some(isForPortalPolicy)) return programs.decide(principal, questions);
      const others = questions.filter((question) => !isForPortalPolicy(question));
      const ours = (await own.decide(principal, questions.filter(isForPortalPolicy), request)).values();
      const theirs = (others.length > 0 ? await programs.decide(principal, others) : []).values();
      return questions.map((question) => (isForPortalPolicy(question) ? ours : theirs).next().value as Decision);
    },
  };
}
