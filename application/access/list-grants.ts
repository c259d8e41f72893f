import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import { subjectKey } from '../../domain/access/subject.ts';
import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import type { Clock } from '../../domain/system.ts';
import { callerOf } from '../call.ts';
import { isSelf } from '../policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case.ts';
import { canReviewScope } from './policies.ts';
import type { SubjectName, Subjects } from './subjects.ts';

interface Input extends PageRequest {
  readonly within: unknown;
  readonly subject?: SubjectName | undefined;
  readonly role?: string | undefined;
}

const canSeeGrants: PermissionPolicy<Input> = async ({ within, subject }, call, guard) => {
  const caller = callerOf(call);
  if (subject?.user !== undefined && isSelf(subject.user, call) && !caller.narrowing) return;
  if (subject && (await guard.hasDuty(caller, 'manageUsers'))) return;
  await canReviewScope({ on: within }, call, guard);
};

export class ListGrants implements UseCase<Input, Page<Grant>> {
  readonly policy = canSeeGrants;

  constructor(
    private readonly accessPolicy: AccessPolicy,
    private readonly grants: GrantRepository,
    private readonly subjects: Subjects,
    private readonly clock: Clock,
  ) {}

  async run(input: Input): Promise<Page<Grant>> {
    const { role } = input;
    const page = checkPage(input);
    const within = this.accessPolicy.scope(input.within);
    if (role !== undefined) this.accessPolicy.role(role);
    const subject = input.subject && (await this.subjects.find(input.subject));
    if (subject === null) return { items: [], hasMore: false };
    return this.grants.list({ within, role, subjectKeys: subject && [subjectKey(subject)] }, page, this.clock.now());
  }
}
