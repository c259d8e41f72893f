import { conflict } from '../../domain/errors.ts';
import { checkGroupName, type Group } from '../../domain/groups/group.ts';
import { groupSubject } from '../../domain/subject.ts';
import { quote } from '../../domain/text.ts';
import type { SelfGrants } from '../access/lending/self-grants.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent } from '../audit/events.ts';
import type { Call } from '../use-case/call.ts';
import { callerOf } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { type GroupView, groupSnapshot, viewGroup } from './group-view.ts';

interface Input {
  readonly name: string;
  readonly manager?: string | undefined;
}

interface Deps extends Needs<'groups' | 'clock' | 'secrets'> {
  subjectResolver: SubjectResolver;
  selfGrants: SelfGrants;
  auditTrail: AuditTrail;
}

export class CreateGroup implements UseCase<Input, GroupView> {
  readonly policy = onDuty('manageUsers');

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<GroupView> {
    const name = checkGroupName(input.name);
    const manager =
      input.manager === undefined ? null : await this.deps.subjectResolver.require({ user: input.manager }, call);
    await this.deps.selfGrants.requireMayAppoint(manager, callerOf(call));
    const group: Group = { uid: this.deps.secrets.newId(), name, manager, createdAt: this.deps.clock.now() };
    const event = subjectEvent('group.created', groupSubject(group), { after: groupSnapshot(group) });
    if (!(await this.deps.auditTrail.insertOne(call, this.deps.groups, group, event))) {
      throw conflict(`The group ${quote(name)} already exists.`, 'name');
    }
    return viewGroup(group);
  }
}
