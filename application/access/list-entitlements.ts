import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import type { AboutUserOrSelf } from '../accounts/policies.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { Entitlement } from './entitlements.ts';
import { selfOrCanReviewUser } from './policies.ts';

type Input = AboutUserOrSelf & PageRequest;

export class ListEntitlements implements UseCase<Input, Page<Entitlement>> {
  readonly writes = 'never';
  readonly policy = selfOrCanReviewUser;

  constructor(private readonly deps: Needs<'entitlements' | 'principalResolver'>) {}

  async run(input: Input, call: Call): Promise<Page<Entitlement>> {
    const page = checkPage(input);
    return this.deps.entitlements.page(await this.deps.principalResolver.about(input.userId, call), page);
  }
}
