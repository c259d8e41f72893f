import type { GroupRef } from '../../domain/groups/group.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { groupSubject } from '../../domain/subject.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { allOf, onDuty } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { groupSnapshot } from './group-view.ts';
import { type AboutGroup, canChangeGroup } from './policies.ts';

type Deps = Needs<'groups' | 'memberships' | 'accountWriter' | 'grantManager' | 'subjectResolver' | 'auditTrail'>;

export class DeleteGroup implements UseCase<AboutGroup, boolean> {
  readonly policy: PermissionPolicy<AboutGroup>;

  constructor(private readonly deps: Deps) {
    this.policy = allOf(onDuty('manageUsers', 'configure'), canChangeGroup(deps.subjectResolver));
  }

  async run(input: AboutGroup, call: Call): Promise<boolean> {
    const group = await this.deps.subjectResolver.requireGroup(input.group);
    const event = subjectEvent('group.deleted', groupSubject(group), { before: groupSnapshot(group) });
    return this.deps.auditTrail.change(call, [event], async () => {
      await this.empty(group, call);
      await this.deps.grantManager.revokeAllOf(groupSubject(group), call);
      const removed = await this.deps.groups.remove(group.uid);
      // Again, for members who were added meanwhile.
      await this.empty(group, call);
      return removed;
    });
  }

  private async empty(group: GroupRef, call: Call): Promise<void> {
    for (let hasMore = true; hasMore; ) {
      const page = await this.deps.memberships.members(group.uid, { offset: 0, limit: MAX_PAGE_SIZE });
      await this.deps.accountWriter.leave(page.items, group, call);
      hasMore = page.hasMore;
    }
  }
}
