import { isImplicitGroup } from '../../domain/groups/group.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { type GroupView, viewGroup } from './group-view.ts';
import type { AboutGroup } from './policies.ts';

export class FindGroup implements UseCase<AboutGroup, GroupView | null> {
  readonly writes = 'never';
  readonly policy = canLookUpPeople;

  constructor(private readonly deps: Needs<'groups' | 'subjectResolver'>) {}

  async run(input: AboutGroup, call: Call): Promise<GroupView | null> {
    const name = input.group.trim();
    if (isImplicitGroup(name))
      return { name: (await this.deps.subjectResolver.require({ group: name }, call)).name, uid: null, manager: null };
    const group = await this.deps.groups.findByName(name);
    return group && viewGroup(await this.deps.subjectResolver.withCurrentManager(group));
  }
}
