import { EVERYONE, isImplicitGroup } from '../../domain/groups/group.ts';
import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { AboutGroup } from './policies.ts';

type Input = AboutGroup & PageRequest;

export class ListGroupMembers implements UseCase<Input, Page<User>> {
  readonly writes = 'never';
  readonly policy = canLookUpPeople;

  constructor(private readonly deps: Needs<'memberships' | 'users' | 'subjectResolver' | 'userDirectory'>) {}

  async run(input: Input, call: Call): Promise<Page<User>> {
    const page = checkPage(input);
    const { uid, name } = await this.deps.subjectResolver.require({ group: input.group }, call);
    const none = { uids: [], userIds: [], authorities: [], groupUids: [] };
    const members = isImplicitGroup(name)
      ? await this.deps.users.among({ ...none, everyone: uid === EVERYONE, outsideGroups: [name] }, page)
      : await this.deps.memberships.members(uid, page);
    return { items: await this.deps.userDirectory.viewAll(members.items), hasMore: members.hasMore };
  }
}
