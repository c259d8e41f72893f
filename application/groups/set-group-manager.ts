import { groupSubject } from '../../domain/access/subject.ts';
import { justDeleted } from '../../domain/groups/group.ts';
import type { GroupRepository } from '../../domain/groups/group-repository.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Call } from '../call.ts';
import { onDuty } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import { type GroupView, viewGroup } from './group-view.ts';
import type { AboutGroup } from './policies.ts';

interface Input extends AboutGroup {
  readonly manager: string | undefined;
}

export class SetGroupManager implements UseCase<Input, GroupView> {
  readonly policy = onDuty('manageUsers');

  constructor(
    private readonly groups: GroupRepository,
    private readonly subjects: SubjectResolver,
    private readonly audit: AuditTrail,
  ) {}

  async run(input: Input, call: Call): Promise<GroupView> {
    const group = await this.subjects.requireGroup(input.group);
    const manager = input.manager === undefined ? null : await this.subjects.require({ user: input.manager }, call);
    const after = viewGroup({ ...group, manager });
    if (manager?.uid === group.manager?.uid) return after;
    const event = subjectEvent('group.updated', groupSubject(group), {
      before: { ...viewGroup(group) },
      after: { ...after },
    });
    if (!(await this.audit.change(call, [event], () => this.groups.setManager(group.uid, manager))))
      throw justDeleted(group);
    return after;
  }
}
