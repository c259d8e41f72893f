import type { Membership } from '../groups/group.ts';
import type { Page, PageRequest } from '../paging.ts';
import type { Account } from './account.ts';

/** At most one of the two. With neither, everyone. Only a local group has members who may not enter. */
export interface MembersOf {
  readonly groupUid?: string;
  /** Matched folded. */
  readonly outsideGroup?: string;
}

/** Changes `Account.groups`. Each call is idempotent, and skips accounts that are gone. */
export interface MembershipRepository {
  /** Someone who is a member already keeps their `addedBy` and `addedAt`. A store may drop those two. */
  add(group: Membership, userUids: readonly string[]): Promise<void>;
  remove(groupUid: string, userUids: readonly string[]): Promise<void>;
  removeAll(groupUid: string): Promise<void>;
  /** Disabled ones too, in the order of the folded `userId`. */
  members(groupUid: string, page: PageRequest): Promise<Page<Account>>;
  /** Matches and orders as `UserRepository.search` does. Without it, a search reads the members in turn. */
  search?(of: MembersOf, keyword: string, page: PageRequest): Promise<Page<Account>>;
  /** Without it, they are all read. */
  count?(of: MembersOf): Promise<number>;
}
