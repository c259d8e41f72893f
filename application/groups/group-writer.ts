import { type Group, justDeleted } from '../../domain/groups/group.ts';
import { groupSubject, type Subject } from '../../domain/subject.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { type GroupView, groupSnapshot, viewGroup } from './group-view.ts';

/** Creates groups and changes their managers, each with its audit entry. */
export class GroupWriter {
  constructor(private readonly deps: Needs<'groups' | 'clock' | 'secrets' | 'auditTrail'>) {}

  /** Skips the names that are taken. `uid` is for a single name. */
  create(names: readonly string[], manager: Subject | null, call: Call, uid?: string): Promise<Group[]> {
    const createdAt = this.deps.clock.now();
    const groups = names.map((name) => ({ uid: uid ?? this.deps.secrets.newId(), name, manager, createdAt }));
    return this.deps.auditTrail.insert(call, this.deps.groups, groups, (group) =>
      subjectEvent('group.created', groupSubject(group), { after: groupSnapshot(group) }),
    );
  }

  async setManager(group: Group, manager: Subject | null, call: Call): Promise<GroupView> {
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
