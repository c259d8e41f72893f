import { checkPage, type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import { unlessInvalid } from '../../domain/recovery.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { AskedPolicies } from './asked-policies.ts';
import { type AskedSubjects, isFound } from './asked-subjects.ts';
import type { Evaluation } from './evaluate-access.ts';
import { portalOrCanCheckAccess } from './policies.ts';

type Input = Omit<Evaluation, 'action'> & PageRequest;

interface Deps extends Needs<'validator'> {
  askedPolicies: AskedPolicies;
  askedSubjects: AskedSubjects;
}

/** The permissions that someone has on a resource, in the policy's order. */
export class SearchAllowedActions implements UseCase<Input, Page<string>> {
  readonly writes = 'never';
  readonly policy = portalOrCanCheckAccess;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<Page<string>> {
    const page = checkPage(input);
    const policy = await this.deps.askedPolicies.of(call);
    const principal = await this.deps.askedSubjects.find(input.subject, call);
    const { permissions } = policy.definition;
    const first = unlessInvalid(
      () => policy.question(permissions[0] ?? '', input.resource),
      () => null,
    );
    if (!first || !isFound(principal)) return { items: [], hasMore: false };
    const decisions = await this.deps.validator.decide(
      principal,
      permissions.map((permission) => ({ ...first, permission })),
    );
    return slicePage(
      permissions.filter((_, i) => decisions[i]?.allowed),
      page,
    );
  }
}
