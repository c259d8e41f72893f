import type { Page } from '../../domain/paging.ts';
import type { IdentitySource } from '../../domain/sources/identity-source.ts';
import { fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';
import type { UserInfo, UserQuery, UserService } from '../../domain/users/user-service.ts';
import { byFoldedId } from './account-manager.ts';
import { type BoundedUserService, bounded } from './bounded-user-service.ts';

interface Directory {
  readonly source: string;
  readonly service: BoundedUserService;
}

/** One part of a longer list. `keep` drops people after paging, so that the offsets stay true. */
interface Section {
  search(query: UserQuery): Promise<Page<UserInfo>>;
  keep(found: readonly UserInfo[]): Promise<readonly UserInfo[]>;
}

const infoOf = ({ userId, name, email, enabled, source }: Account): UserInfo => ({
  userId,
  name,
  email,
  enabled,
  source,
});

/** An account describes its own person, not a later one to whom the directory has given the name. */
function describe({ subjectId, ...info }: UserInfo, source: string, account: Account | undefined): UserInfo {
  const isAnother = subjectId && account?.subjectId && subjectId !== account.subjectId;
  return isAnother ? infoOf(account) : { ...info, source };
}

/** The stored accounts, followed by the people in each source's directory. An id belongs to its account's source. */
export class AccountUserService implements UserService {
  private readonly directories: readonly Directory[];
  private readonly sections: readonly Section[];

  constructor(
    private readonly users: UserRepository,
    sources: readonly IdentitySource[],
  ) {
    this.directories = sources.flatMap(({ name, directory }) =>
      directory ? { source: name, service: bounded(directory) } : [],
    );
    this.sections = [this.storedSection(), ...this.directories.map((directory) => this.directorySection(directory))];
  }

  async searchUsers(query: UserQuery): Promise<Page<UserInfo>> {
    const items: UserInfo[] = [];
    let { offset, limit } = query;
    for (const section of this.sections) {
      const page = await section.search({ ...query, offset, limit: Math.max(limit, 1) });
      if (limit === 0 && page.items.length > 0) return { items, hasMore: true };
      items.push(...(await section.keep(page.items)));
      if (page.hasMore || section === this.sections.at(-1)) return { items, hasMore: page.hasMore };
      const endedBeforePage = offset > 0 && page.items.length === 0;
      offset = endedBeforePage
        ? offset - (await section.search({ ...query, offset: 0, limit: offset })).items.length
        : 0;
      limit -= page.items.length;
    }
    return { items, hasMore: false };
  }

  async findByUserId(userId: string): Promise<UserInfo | null> {
    return (await this.findByUserIds([userId]))[0] ?? null;
  }

  async findByUserIds(userIds: readonly string[]): Promise<UserInfo[]> {
    const accounts = byFoldedId(await this.users.findByUserIds(userIds));
    const found = byFoldedId([...accounts.values()].map(infoOf));
    for (const { source, service } of this.directories) {
      const wanted = userIds.filter((userId) => (found.get(fold(userId))?.source ?? source) === source);
      if (wanted.length === 0) continue;
      const wantedKeys = new Set(wanted.map(fold));
      for (const info of await this.underOwnIds(source, await service.findByUserIds(wanted))) {
        const key = fold(info.userId);
        if (wantedKeys.has(key)) found.set(key, describe(info, source, accounts.get(key)));
      }
    }
    return [...found.values()];
  }

  /** Someone who was renamed keeps the id of their account, so that nothing is given to a name that they do not hold. */
  private async underOwnIds(source: string, listed: readonly UserInfo[]): Promise<readonly UserInfo[]> {
    const subjectIds = listed.flatMap((info) => info.subjectId ?? []);
    if (subjectIds.length === 0) return listed;
    const accounts = await this.users.findBySubjects(source, subjectIds);
    const ids = new Map(accounts.map(({ subjectId, userId }) => [subjectId, userId]));
    return listed.map((info) => ({ ...info, userId: (info.subjectId && ids.get(info.subjectId)) || info.userId }));
  }

  private storedSection(): Section {
    const exceptSources = this.directories.map((directory) => directory.source);
    return {
      search: async (query) => {
        const page = await this.users.search({ ...query, exceptSources });
        return { items: page.items.map(infoOf), hasMore: page.hasMore };
      },
      keep: async (found) => found,
    };
  }

  private directorySection({ source, service }: Directory): Section {
    return {
      search: (query) => service.searchUsers(query),
      keep: async (listed) => {
        const found = await this.underOwnIds(source, listed);
        const accounts = byFoldedId(await this.users.findByUserIds(found.map((info) => info.userId)));
        return found
          .filter((info) => (accounts.get(fold(info.userId))?.source ?? source) === source)
          .map((info) => describe(info, source, accounts.get(fold(info.userId))));
      },
    };
  }
}
