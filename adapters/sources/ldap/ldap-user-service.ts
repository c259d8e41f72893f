import { mapPage, type Page } from '../../../domain/paging.ts';
import type { UserInfo, UserQuery, UserService } from '../../../domain/users/user-service.ts';
import type { Servers } from './servers.ts';
import type { UserEntry } from './user-entry.ts';
import type { Users } from './users.ts';

const infoOf = ({ userId, subjectId, name, email, enabled }: UserEntry) => ({
  userId,
  subjectId,
  name: name ?? email,
  email,
  enabled,
});

export class LdapUserService implements UserService {
  constructor(
    private readonly servers: Servers,
    private readonly users: Users,
  ) {}

  async searchUsers(query: UserQuery): Promise<Page<UserInfo>> {
    return mapPage(await this.servers.ask((connection) => this.users.search(connection, query)), infoOf);
  }

  async findByUserId(userId: string): Promise<UserInfo | null> {
    return (await this.findByUserIds([userId]))[0] ?? null;
  }

  async findByUserIds(userIds: readonly string[]): Promise<UserInfo[]> {
    return (await this.servers.ask((connection) => this.users.byIds(connection, userIds))).map(infoOf);
  }
}
