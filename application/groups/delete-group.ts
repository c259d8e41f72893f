import { groupSubject } from '../../domain/subject.ts';
import type { GrantManager } from '../access/grant-manager.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Call } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';
import { allOf, onDuty } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { groupSnapshot } from './group-view.ts';
import type { MemberRemoval } from './member-removal.ts';
import { type AboutGroup, canChangeGroup } from './policies.ts';

interface Deps extends Needs<'groups'> {
  memberRemoval: MemberRemoval;
  grantManager: GrantManager;
  subjectResolver: SubjectResolver;
  auditTrail: AuditTrail;
}

export class DeleteGroup implements UseCase<AboutGroup, boolean> {
  readonly policy: PermissionPolicy<AboutGroup>;

  constructor(private readonly deps: Deps) {
    this.policy = allOf(onDuty('manageUsers'), canChangeGroup(deps.subjectResolver));
  }

  async run(input: AboutGroup, call: Call): Promise<boolean> {
    const group = await this.deps.subjectResolver.requireGroup(input.group);
    const event = subjectEvent('group.deleted', groupSubject(group), { before: groupSnapshot(group) });
    return this.deps.auditTrail.change(call, [event], async () => {
      await this.deps.memberRemoval.removeAll(group, call);
      await this.deps.grantManager.revokeAllOf(groupSubject(group), call);
      const removed = await this.deps.groups.remove(group.uid);
      // Again, for members who were added meanwhile.
      await this.deps.memberRemoval.removeAll(group, call);
      return removed;
    });
  }
}
