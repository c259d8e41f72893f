import type { Page, PageRequest } from '../paging.ts';

/** A person as a directory describes them. */
export interface UserInfo {
  readonly userId: string;
  readonly name?: string | null | undefined;
  readonly email?: string | null | undefined;
  /** True when left out. */
  readonly enabled?: boolean | undefined;
  /** The identity source through which the person signs in; `external` when left out. */
  readonly source?: string | undefined;
  /** As in `OutsideIdentity`. With it, someone whom the directory has renamed is still matched to their account. */
  readonly subjectId?: string | null | undefined;
}

export interface UserQuery extends PageRequest {
  readonly keyword: string;
  readonly includeDisabled: boolean;
}

/** Who works here. */
export interface UserService {
  searchUsers(query: UserQuery): Promise<Page<UserInfo>>;
  findByUserId(userId: string): Promise<UserInfo | null>;
  /** In any order; unknown ids are left out. */
  findByUserIds(userIds: readonly string[]): Promise<readonly UserInfo[]>;
}

export const EXTERNAL_SOURCE = 'external';
