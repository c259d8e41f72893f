import { isMember } from '../../domain/groups/group.ts';
import { checkBatch } from '../../domain/paging.ts';
import type { SelfGrants } from '../access/lending/self-grants.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { AccountWriter } from '../accounts/account-writer.ts';
import type { UserDirectory } from '../accounts/user-directory.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { type GroupView, viewGroup } from './group-view.ts';
import { type AboutGroup, canChangeGroup } from './policies.ts';

export interface MembersInput extends AboutGroup {
  readonly userIds: readonly string[];
}

interface Deps {
  subjectResolver: SubjectResolver;
  userDirectory: UserDirectory;
  selfGrants: SelfGrants;
  accountWriter: AccountWriter;
}

/** If any of the users is unknown, none is added. */
export class AddGroupMembers implements UseCase<MembersInput, GroupView> {
  readonly policy: PermissionPolicy<AboutGroup>;

  constructor(private readonly deps: Deps) {
    this.policy = canChangeGroup(deps.subjectResolver);
  }

  async run(input: MembersInput, call: Call): Promise<GroupView> {
    const group = await this.deps.subjectResolver.requireGroup(input.group);
    const accounts = await this.deps.userDirectory.accountsFor(checkBatch(input.userIds, 'userIds'), call);
    const joining = accounts.filter((account) => !isMember(account, group));
    if (joining.length === 0) return viewGroup(group);
    await this.deps.selfGrants.requireMayAdd(joining, group, callerOf(call));
    await this.deps.accountWriter.join(joining, [group], call);
    return viewGroup(group);
  }
}
