import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import { checkKeyword } from '../../domain/text.ts';
import type { Service } from '../../domain/tokens/service.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input extends PageRequest {
  readonly keyword: string;
}

export class SearchServices implements UseCase<Input, Page<Service>> {
  readonly writes = 'never';
  readonly policy = canLookUpPeople;

  constructor(private readonly deps: Needs<'services'>) {}

  async run(input: Input): Promise<Page<Service>> {
    return this.deps.services.search(checkKeyword(input.keyword), checkPage(input));
  }
}
