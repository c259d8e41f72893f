import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import { HeldGrants } from '../../domain/access/decide.ts';
import type { Grant } from '../../domain/access/grant.ts';
import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import type { Decision, PermissionValidator } from '../../domain/access/permission-validator.ts';
import type { Principal } from '../../domain/access/principal.ts';
import type { Question } from '../../domain/access/question.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { candidateAttributes } from '../../domain/access/scope-keys.ts';
import { groupBy } from '../../domain/lists.ts';
import { subjectKey } from '../../domain/subject.ts';
import type { Clock, Scheduler } from '../../domain/system.ts';
import { batched, union } from '../support/batching.ts';

interface Ask {
  readonly principal: Principal;
  readonly questions: readonly Question[];
}

// A caller belongs to one request. Joined with other requests, it would have to look through their grants too.
const ownCallerOf = ({ principal }: Ask): Principal | null => ('via' in principal ? principal : null);

/** Answers any number of questions from one read of the stored grants. */
export class GrantValidator implements PermissionValidator {
  /** By subject key. */
  private readonly findCandidates = batched(async (asks: Ask[]): Promise<ReadonlyMap<string, Grant[]>> => {
    const subjectKeys = union(asks.map((ask) => ask.principal.subjectKeys));
    const distinct = new Set<Scope>();
    for (const ask of asks) for (const question of ask.questions) distinct.add(question.on);
    const resources = [...distinct];
    const grants = await this.grants.findCandidates(
      subjectKeys,
      candidateAttributes(resources),
      this.clock.now(),
      resources,
    );
    return groupBy(grants, (grant) => subjectKey(grant.subject));
  }, ownCallerOf);

  constructor(
    private readonly policy: AccessPolicy,
    private readonly grants: Pick<GrantRepository, 'findCandidates'>,
    private readonly clock: Clock,
    private readonly scheduler: Scheduler,
  ) {}

  async decide(principal: Principal, questions: readonly Question[]): Promise<Decision[]> {
    const dependsOnGrants = principal.isActive && !principal.isSuperAdmin && questions.length > 0;
    const found = dependsOnGrants ? await this.findCandidates({ principal, questions }) : null;
    let held: HeldGrants | undefined;
    const arrange = (): HeldGrants => {
      const grants: Grant[] = [];
      for (const key of principal.subjectKeys) for (const grant of found?.get(key) ?? []) grants.push(grant);
      return new HeldGrants(this.policy, principal, grants);
    };
    // Arranging is part of the work that may have to wait its turn.
    return this.scheduler.map(questions, (question) => {
      held ??= arrange();
      return held.decide(question);
    });
  }
}
