import { isImplicitGroup } from '../../domain/groups/group.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import { onDuty } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { SubjectName } from './subject-resolver.ts';

/** Tells a page whether a name still means what it showed. It asks no directory, so it works while one is down. */
export class FindSubjectUid implements UseCase<SubjectName, string | null> {
  readonly writes = 'never';
  readonly policy: PermissionPolicy<SubjectName> = (input, call, guard) =>
    input.service === undefined
      ? canLookUpPeople(input, call, guard)
      : onDuty('checkAccess', 'configure')(input, call, guard);

  constructor(private readonly deps: Needs<'subjectResolver'>) {}

  async run(name: SubjectName): Promise<string | null> {
    if (name.group !== undefined && isImplicitGroup(name.group.trim())) return null;
    return (await this.deps.subjectResolver.find(name))?.uid ?? null;
  }
}
