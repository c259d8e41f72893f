import { EVERYONE, isImplicitGroup } from '../../domain/groups/group.ts';
import type { MembershipRepository } from '../../domain/groups/group-repository.ts';
import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { Call } from '../call.ts';
import type { UseCase } from '../use-case.ts';
import { canLookUpPeople } from '../users/policies.ts';
import type { User, UserDirectory } from '../users/user-directory.ts';
import type { AboutGroup } from './policies.ts';

type Input = AboutGroup & PageRequest;

export class ListGroupMembers implements UseCase<Input, Page<User>> {
  readonly policy = canLookUpPeople;

  constructor(
    private readonly memberships: MembershipRepository,
    private readonly users: UserRepository,
    private readonly subjects: SubjectResolver,
    private readonly directory: UserDirectory,
  ) {}

  async run(input: Input, call: Call): Promise<Page<User>> {
    const page = checkPage(input);
    const { uid, name } = await this.subjects.require({ group: input.group }, call);
    const none = { uids: [], userIds: [], authorities: [], groupUids: [] };
    const members = isImplicitGroup(name)
      ? await this.users.among({ ...none, everyone: uid === EVERYONE, outsideGroups: [name] }, page)
      : await this.memberships.members(uid, page);
    return { items: await this.directory.viewAll(members.items), hasMore: members.hasMore };
  }
}
