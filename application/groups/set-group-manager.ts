import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { GroupView } from './group-view.ts';
import type { GroupWriter } from './group-writer.ts';
import { type AboutGroup, canChangeGroup } from './policies.ts';

interface Input extends AboutGroup {
  readonly manager: string | undefined;
}

export class SetGroupManager implements UseCase<Input, GroupView> {
  /** The duty `configure` changes nothing of a group that holds a duty. */
  readonly policy: PermissionPolicy<Input> = async (input, call, guard) => {
    if (await guard.hasDuty(callerOf(call), 'manageUsers')) return;
    await guard.requireDuty(callerOf(call), 'manageUsers', 'configure');
    await canChangeGroup(this.deps.subjectResolver)(input, call, guard);
  };

  constructor(
    private readonly deps: Needs<'groups' | 'subjectResolver' | 'selfGrants'> & { groupWriter: GroupWriter },
  ) {}

  async run(input: Input, call: Call): Promise<GroupView> {
    const group = await this.deps.subjectResolver.requireGroup(input.group);
    const manager =
      input.manager === undefined ? null : await this.deps.subjectResolver.require({ user: input.manager }, call);
    if (manager?.uid !== group.manager?.uid) await this.deps.subjectResolver.refuseDisabled(manager, 'manager');
    await this.deps.selfGrants.requireMayAppoint(manager, callerOf(call), [group]);
    // The record may still name a manager who has been deleted, and naming none must clear that.
    const stored = group.manager ? group : await this.deps.groups.findByUid(group.uid);
    return this.deps.groupWriter.setManager(stored ?? group, manager, call);
  }
}
