import { checkPage, type Page } from '../../domain/paging.ts';
import { checkKeyword } from '../../domain/text.ts';
import type { UserQuery, UserService } from '../../domain/users/user-service.ts';
import type { UseCase } from '../use-case.ts';
import type { People, User } from './people.ts';
import { canLookUpPeople } from './policies.ts';

export class SearchUsers implements UseCase<UserQuery, Page<User>> {
  readonly policy = canLookUpPeople;

  constructor(
    private readonly directory: UserService,
    private readonly people: People,
  ) {}

  async run(query: UserQuery): Promise<Page<User>> {
    const { includeDisabled } = query;
    const keyword = checkKeyword(query.keyword);
    const page = await this.directory.searchUsers({ ...checkPage(query), keyword, includeDisabled });
    const users = await this.people.joinAll(page.items);
    // An outside directory does not know whom we have disabled.
    return { items: users.filter((user) => includeDisabled || user.enabled), hasMore: page.hasMore };
  }
}
