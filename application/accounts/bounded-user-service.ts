import { MAX_DISPLAY_NAME_LENGTH, MAX_EMAIL_LENGTH, MAX_USER_ID_LENGTH } from '../../domain/users/user-fields.ts';
import type { UserInfo, UserService } from '../../domain/users/user-service.ts';

export type BoundedUserService = Omit<UserService, 'findByUserId'>;

/** Someone whose id is too long can have no account, and is left out. Other texts are cut. */
function withinLimits(infos: readonly UserInfo[]): UserInfo[] {
  return infos
    .filter(({ userId }) => userId.length <= MAX_USER_ID_LENGTH)
    .map((info) => ({
      ...info,
      name: info.name?.slice(0, MAX_DISPLAY_NAME_LENGTH),
      email: info.email?.slice(0, MAX_EMAIL_LENGTH),
    }));
}

/** Holds what a directory answers to the limits of an account, before any work is done on it. */
export function bounded(service: UserService): BoundedUserService {
  return {
    async searchUsers(query) {
      const { items, hasMore } = await service.searchUsers(query);
      return { items: withinLimits(items), hasMore };
    },
    findByUserIds: async (userIds) => withinLimits(await service.findByUserIds(userIds)),
  };
}
