import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import { checkKeyword } from '../../domain/text.ts';
import type { Service, ServiceRepository } from '../../domain/tokens/service.ts';
import type { UseCase } from '../use-case.ts';
import { canLookUpPeople } from '../users/policies.ts';

interface Input extends PageRequest {
  readonly keyword: string;
}

export class SearchServices implements UseCase<Input, Page<Service>> {
  readonly policy = canLookUpPeople;

  constructor(private readonly services: ServiceRepository) {}

  async run(input: Input): Promise<Page<Service>> {
    return this.services.search(checkKeyword(input.keyword), checkPage(input));
  }
}
