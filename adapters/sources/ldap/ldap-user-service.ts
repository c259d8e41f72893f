import { mapPage, type Page } from '../../../domain/paging.ts';
import type { UserInfo, UserQuery, UserService } from '../../../domain/users/user-service.ts';
import type { UserDirectory } from './people.ts';
import type { Person } from './person.ts';
import type { Servers } from './servers.ts';

const infoOf = ({ userId, subjectId, name, email, enabled }: Person) => ({
  userId,
  subjectId,
  name: name ?? email,
  email,
  enabled,
});

export class LdapUserService implements UserService {
  constructor(
    private readonly servers: Servers,
    private readonly people: UserDirectory,
  ) {}

  async searchUsers(query: UserQuery): Promise<Page<UserInfo>> {
    return mapPage(await this.servers.ask((connection) => this.people.search(connection, query)), infoOf);
  }

  async findByUserId(userId: string): Promise<UserInfo | null> {
    return (await this.findByUserIds([userId]))[0] ?? null;
  }

  async findByUserIds(userIds: readonly string[]): Promise<UserInfo[]> {
    return (await this.servers.ask((connection) => this.people.byIds(connection, userIds))).map(infoOf);
  }
}
