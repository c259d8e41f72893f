import type { GroupRepository } from '../../domain/groups/group-repository.ts';
import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import { checkKeyword } from '../../domain/text.ts';
import type { SubjectResolver } from '../access/subject-resolver.ts';
import type { UseCase } from '../use-case.ts';
import { canLookUpPeople } from '../users/policies.ts';
import { type GroupView, viewGroup } from './group-view.ts';

interface Input extends PageRequest {
  readonly keyword: string;
}

export class SearchGroups implements UseCase<Input, Page<GroupView>> {
  readonly policy = canLookUpPeople;

  constructor(
    private readonly groups: GroupRepository,
    private readonly subjects: SubjectResolver,
  ) {}

  async run(input: Input): Promise<Page<GroupView>> {
    const { items, hasMore } = await this.groups.search(checkKeyword(input.keyword), checkPage(input));
    const groups = await Promise.all(items.map((group) => this.subjects.withCurrentManager(group)));
    return { items: groups.map(viewGroup), hasMore };
  }
}
