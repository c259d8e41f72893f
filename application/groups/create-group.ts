import { refusal } from '../../domain/errors.ts';
import { checkGroupName } from '../../domain/groups/group.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { type GroupView, viewGroup } from './group-view.ts';
import type { GroupWriter } from './group-writer.ts';

interface Input {
  readonly name: string;
  /** From a set-up that has recorded it already. */
  readonly uid?: string | undefined;
  readonly manager?: string | undefined;
}

export class CreateGroup implements UseCase<Input, GroupView> {
  readonly policy = onDuty('manageUsers', 'configure');

  constructor(
    private readonly deps: Needs<'groups' | 'subjectResolver' | 'selfGrants'> & { groupWriter: GroupWriter },
  ) {}

  async run(input: Input, call: Call): Promise<GroupView> {
    const name = checkGroupName(input.name);
    const manager =
      input.manager === undefined ? null : await this.deps.subjectResolver.require({ user: input.manager }, call);
    if (!(await this.deps.groups.findByName(name))) await this.deps.subjectResolver.refuseDisabled(manager, 'manager');
    await this.deps.selfGrants.requireMayAppoint(manager, callerOf(call));
    const [group] = await this.deps.groupWriter.create([name], manager, call, input.uid);
    if (!group) throw refusal('groupExists', { group: name });
    return viewGroup(group);
  }
}
