import { groupSubject } from '../../domain/access/subject.ts';
import { isMember } from '../../domain/groups/group.ts';
import type { MembershipRepository } from '../../domain/groups/group-repository.ts';
import { checkBatch } from '../../domain/paging.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';
import type { Subjects } from '../access/subjects.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Call } from '../call.ts';
import type { PermissionPolicy, UseCase } from '../use-case.ts';
import type { MembersInput } from './add-group-members.ts';
import { type GroupView, viewGroup } from './group-view.ts';
import { type AboutGroup, canChangeGroup } from './policies.ts';

export class RemoveGroupMembers implements UseCase<MembersInput, GroupView> {
  readonly policy: PermissionPolicy<AboutGroup>;

  constructor(
    private readonly memberships: MembershipRepository,
    private readonly users: UserRepository,
    private readonly subjects: Subjects,
    private readonly audit: AuditTrail,
  ) {
    this.policy = canChangeGroup(subjects);
  }

  async run(input: MembersInput, call: Call): Promise<GroupView> {
    const group = await this.subjects.requireGroup(input.group);
    const accounts = await this.users.findByUserIds(checkBatch(input.userIds, 'userIds').map((id) => id.trim()));
    const leaving = accounts.filter((account) => isMember(account, group));
    if (leaving.length === 0) return viewGroup(group);
    const before = { members: leaving.map((account) => account.userId) };
    await this.audit.change(
      call,
      [subjectEvent('group.members_removed', groupSubject(group), { before })],
      async () => {
        await this.memberships.remove(
          group.uid,
          leaving.map((account) => account.uid),
        );
        return true;
      },
    );
    return viewGroup(group);
  }
}
