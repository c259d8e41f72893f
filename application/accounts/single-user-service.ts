import { type Page, slicePage } from '../../domain/paging.ts';
import { fold } from '../../domain/text.ts';
import { FIRST_ADMIN_ID } from '../../domain/users/account.ts';
import type { UserInfo, UserQuery, UserService } from '../../domain/users/user-service.ts';

const THE_USER: UserInfo = { userId: FIRST_ADMIN_ID, source: 'default' };

/** The directory of the `default` profile. */
export class SingleUserService implements UserService {
  async searchUsers(query: UserQuery): Promise<Page<UserInfo>> {
    return slicePage(FIRST_ADMIN_ID.includes(fold(query.keyword)) ? [THE_USER] : [], query);
  }

  async findByUserId(userId: string): Promise<UserInfo | null> {
    return fold(userId) === FIRST_ADMIN_ID ? THE_USER : null;
  }

  async findByUserIds(userIds: readonly string[]): Promise<UserInfo[]> {
    return userIds.some((userId) => fold(userId) === FIRST_ADMIN_ID) ? [THE_USER] : [];
  }
}
