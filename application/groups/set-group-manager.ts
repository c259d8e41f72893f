import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { GroupView } from './group-view.ts';
import type { GroupWriter } from './group-writer.ts';
import type { AboutGroup } from './policies.ts';

interface Input extends AboutGroup {
  readonly manager: string | undefined;
}

export class SetGroupManager implements UseCase<Input, GroupView> {
  readonly policy = onDuty('manageUsers');

  constructor(private readonly deps: Needs<'subjectResolver' | 'selfGrants'> & { groupWriter: GroupWriter }) {}

  async run(input: Input, call: Call): Promise<GroupView> {
    const group = await this.deps.subjectResolver.requireGroup(input.group);
    const manager =
      input.manager === undefined ? null : await this.deps.subjectResolver.require({ user: input.manager }, call);
    await this.deps.selfGrants.requireMayAppoint(manager, callerOf(call));
    return this.deps.groupWriter.setManager(group, manager, call);
  }
}
