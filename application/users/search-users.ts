import { checkPage, type Page } from '../../domain/paging.ts';
import { checkKeyword } from '../../domain/text.ts';
import type { UserQuery, UserService } from '../../domain/users/user-service.ts';
import type { UseCase } from '../use-case.ts';
import { canLookUpPeople } from './policies.ts';
import type { User, UserDirectory } from './user-directory.ts';

export class SearchUsers implements UseCase<UserQuery, Page<User>> {
  readonly policy = canLookUpPeople;

  constructor(
    private readonly userService: UserService,
    private readonly directory: UserDirectory,
  ) {}

  async run(query: UserQuery): Promise<Page<User>> {
    const { includeDisabled } = query;
    const keyword = checkKeyword(query.keyword);
    const page = await this.userService.searchUsers({ ...checkPage(query), keyword, includeDisabled });
    const users = await this.directory.joinAll(page.items);
    // An outside directory does not know whom we have disabled.
    return { items: users.filter((user) => includeDisabled || user.enabled), hasMore: page.hasMore };
  }
}
