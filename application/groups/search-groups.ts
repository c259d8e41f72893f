import type { GroupRepository } from '../../domain/groups/group-repository.ts';
import { checkPage, mapPage, type Page, type PageRequest } from '../../domain/paging.ts';
import { checkKeyword } from '../../domain/text.ts';
import type { UseCase } from '../use-case.ts';
import { canLookUpPeople } from '../users/policies.ts';
import { type GroupView, viewGroup } from './group-view.ts';

interface Input extends PageRequest {
  readonly keyword: string;
}

export class SearchGroups implements UseCase<Input, Page<GroupView>> {
  readonly policy = canLookUpPeople;

  constructor(private readonly groups: GroupRepository) {}

  async run(input: Input): Promise<Page<GroupView>> {
    return mapPage(await this.groups.search(checkKeyword(input.keyword), checkPage(input)), viewGroup);
  }
}
