import { groupSubject } from '../../domain/access/subject.ts';
import type { GroupRepository } from '../../domain/groups/group-repository.ts';
import type { GrantManager } from '../access/grant-manager.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Call } from '../call.ts';
import { allOf, onDuty } from '../policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case.ts';
import { groupSnapshot } from './group-view.ts';
import type { MemberRemoval } from './member-removal.ts';
import { type AboutGroup, canChangeGroup } from './policies.ts';

export class DeleteGroup implements UseCase<AboutGroup, boolean> {
  readonly policy: PermissionPolicy<AboutGroup>;

  constructor(
    private readonly groups: GroupRepository,
    private readonly removal: MemberRemoval,
    private readonly grants: GrantManager,
    private readonly subjects: SubjectResolver,
    private readonly audit: AuditTrail,
  ) {
    this.policy = allOf(onDuty('manageUsers'), canChangeGroup(subjects));
  }

  async run(input: AboutGroup, call: Call): Promise<boolean> {
    const group = await this.subjects.requireGroup(input.group);
    const event = subjectEvent('group.deleted', groupSubject(group), { before: groupSnapshot(group) });
    return this.audit.change(call, [event], async () => {
      await this.removal.removeAll(group, call);
      await this.grants.revokeAllOf(groupSubject(group), call);
      const removed = await this.groups.remove(group.uid);
      // Again, for members who were added meanwhile.
      await this.removal.removeAll(group, call);
      return removed;
    });
  }
}
