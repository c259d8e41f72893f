import { isMember } from '../../domain/groups/group.ts';
import { checkBatch } from '../../domain/paging.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { Call } from '../call.ts';
import type { PermissionPolicy, UseCase } from '../use-case.ts';
import type { MembersInput } from './add-group-members.ts';
import { type GroupView, viewGroup } from './group-view.ts';
import type { MemberRemoval } from './member-removal.ts';
import { type AboutGroup, canChangeGroup } from './policies.ts';

export class RemoveGroupMembers implements UseCase<MembersInput, GroupView> {
  readonly policy: PermissionPolicy<AboutGroup>;

  constructor(
    private readonly removal: MemberRemoval,
    private readonly users: UserRepository,
    private readonly subjects: SubjectResolver,
  ) {
    this.policy = canChangeGroup(subjects);
  }

  async run(input: MembersInput, call: Call): Promise<GroupView> {
    const group = await this.subjects.requireGroup(input.group);
    const accounts = await this.users.findByUserIds(checkBatch(input.userIds, 'userIds').map((id) => id.trim()));
    const leaving = accounts.filter((account) => isMember(account, group));
    await this.removal.remove(group, leaving, call);
    return viewGroup(group);
  }
}
