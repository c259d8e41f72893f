import type { Group } from '../../domain/groups/group.ts';
import { justDeleted } from '../../domain/groups/group.ts';
import type { Subject } from '../../domain/subject.ts';
import { groupSubject } from '../../domain/subject.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Call } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';
import type { GroupView } from './group-view.ts';
import { groupSnapshot, viewGroup } from './group-view.ts';

/** Changes a group's manager, with its audit entry. */
export class GroupManagers {
  constructor(private readonly deps: Needs<'groups'> & { auditTrail: AuditTrail }) {}

  async set(group: Group, manager: Subject | null, call: Call): Promise<GroupView> {
    const after = viewGroup({ ...group, manager });
    if (manager?.uid === group.manager?.uid) return after;
    const event = subjectEvent('group.updated', groupSubject(group), {
      before: groupSnapshot(group),
      after: groupSnapshot({ ...group, manager }),
    });
    if (!(await this.deps.auditTrail.change(call, [event], () => this.deps.groups.setManager(group.uid, manager))))
      throw justDeleted(group);
    return after;
  }
}
