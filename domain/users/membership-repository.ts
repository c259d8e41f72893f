import type { GroupRef } from '../groups/group.ts';
import type { Page, PageRequest } from '../paging.ts';
import type { Account } from './account.ts';

/** Changes `Account.groups`. Each call is idempotent, and skips accounts that are gone. */
export interface MembershipRepository {
  add(group: GroupRef, userUids: readonly string[]): Promise<void>;
  remove(groupUid: string, userUids: readonly string[]): Promise<void>;
  removeAll(groupUid: string): Promise<void>;
  /** Disabled ones too, in the order of the folded `userId`. */
  members(groupUid: string, page: PageRequest): Promise<Page<Account>>;
}
