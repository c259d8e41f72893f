import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import { HeldGrants } from '../../domain/access/decide.ts';
import type { Grant } from '../../domain/access/grant.ts';
import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import type { Decision, PermissionValidator } from '../../domain/access/permission-validator.ts';
import type { Principal } from '../../domain/access/principal.ts';
import type { Question } from '../../domain/access/question.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { candidateAttributes } from '../../domain/access/scope-keys.ts';
import type { Clock } from '../../domain/system.ts';
import { batched, union } from '../batching.ts';

interface Ask {
  readonly principal: Principal;
  readonly questions: readonly Question[];
}

// A caller belongs to one request. Joined with other requests, it would have to look through their grants too.
const ownCallerOf = ({ principal }: Ask): Principal | null => ('via' in principal ? principal : null);

/** Answers any number of questions from one read of the stored grants. */
export class GrantValidator implements PermissionValidator {
  private readonly findCandidates = batched((asks: Ask[]): Promise<Grant[]> => {
    const subjectKeys = union(asks.map((ask) => ask.principal.subjectKeys));
    const resources: Scope[] = [];
    for (const ask of asks) for (const question of ask.questions) resources.push(question.on);
    return this.grants.findCandidates(subjectKeys, candidateAttributes(resources), this.clock.now());
  }, ownCallerOf);

  constructor(
    private readonly policy: AccessPolicy,
    private readonly grants: GrantRepository,
    private readonly clock: Clock,
  ) {}

  async decide(principal: Principal, questions: readonly Question[]): Promise<Decision[]> {
    const dependsOnGrants = principal.isActive && !principal.isSuperAdmin && questions.length > 0;
    const grants = dependsOnGrants ? await this.findCandidates({ principal, questions }) : [];
    const holdings = new HeldGrants(this.policy, principal, grants);
    return questions.map((question) => holdings.decide(question));
  }
}
