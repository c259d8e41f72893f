import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import { checkKeyword } from '../../domain/text.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { type GroupView, viewGroup } from './group-view.ts';

interface Input extends PageRequest {
  readonly keyword: string;
}

export class SearchGroups implements UseCase<Input, Page<GroupView>> {
  readonly writes = 'never';
  readonly policy = canLookUpPeople;

  constructor(private readonly deps: Needs<'groups' | 'subjectResolver'>) {}

  async run(input: Input): Promise<Page<GroupView>> {
    const { items, hasMore } = await this.deps.groups.search(checkKeyword(input.keyword), checkPage(input));
    const groups = await Promise.all(items.map((group) => this.deps.subjectResolver.withCurrentManager(group)));
    return { items: groups.map(viewGroup), hasMore };
  }
}
