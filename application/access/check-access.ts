import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Decision, PermissionValidator } from '../../domain/access/permission-validator.ts';
import { checkBatch } from '../../domain/paging.ts';
import type { Call } from '../call.ts';
import type { UseCase } from '../use-case.ts';
import type { AboutUserOrSelf } from '../users/policies.ts';
import { selfOrCanCheckAccess } from './policies.ts';
import type { PrincipalResolver } from './principal-resolver.ts';

export interface RawQuestion {
  readonly permission: string;
  readonly on: unknown;
}

interface Input extends AboutUserOrSelf {
  readonly questions: readonly RawQuestion[];
}

export class CheckAccess implements UseCase<Input, Decision[]> {
  readonly policy = selfOrCanCheckAccess;

  constructor(
    private readonly accessPolicy: AccessPolicy,
    private readonly validator: PermissionValidator,
    private readonly principals: PrincipalResolver,
  ) {}

  async run({ questions, userId }: Input, call: Call): Promise<Decision[]> {
    const checked = checkBatch(questions, 'questions').map((question) => this.accessPolicy.question(question));
    return this.validator.decide(await this.principals.about(userId, call), checked);
  }
}
