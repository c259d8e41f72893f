import { checkPage, type Page } from '../../domain/paging.ts';
import { checkKeyword } from '../../domain/text.ts';
import type { UserQuery } from '../../domain/users/user-service.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import type { UseCase } from '../use-case/use-case.ts';

export class SearchUsers implements UseCase<UserQuery, Page<User>> {
  readonly writes = 'never';
  readonly policy = canLookUpPeople;

  constructor(private readonly deps: Needs<'userDirectory'>) {}

  async run(query: UserQuery): Promise<Page<User>> {
    const { includeDisabled } = query;
    const keyword = checkKeyword(query.keyword);
    const page = await this.deps.userDirectory.search({ ...checkPage(query), keyword, includeDisabled });
    // An outside directory does not know whom we have disabled.
    return { items: page.items.filter((user) => includeDisabled || user.enabled), hasMore: page.hasMore };
  }
}
