import type { Subject } from '../access/subject.ts';
import type { Collection } from '../collection.ts';
import type { Page, PageRequest } from '../paging.ts';
import type { Account } from '../users/account.ts';
import type { Group, GroupRef } from './group.ts';

/** Records with the unique keys `uid` and folded `name`. */
export interface NamedRepository<T> extends Collection<T> {
  findByUid(uid: string): Promise<T | null>;
  findByName(name: string): Promise<T | null>;
  /** In any order, each record once. */
  findByNames(names: readonly string[]): Promise<T[]>;
  /** The folded keyword is a literal part of the folded name; in the order of the folded name. */
  search(keyword: string, page: PageRequest): Promise<Page<T>>;
  remove(uid: string): Promise<boolean>;
}

export interface GroupRepository extends NamedRepository<Group> {
  /** False when the group is gone. */
  setManager(uid: string, manager: Subject | null): Promise<boolean>;
}

/** Changes `Account.groups`. Each call is idempotent, and skips accounts that are gone. */
export interface MembershipRepository {
  add(group: GroupRef, userUids: readonly string[]): Promise<void>;
  remove(groupUid: string, userUids: readonly string[]): Promise<void>;
  removeAll(groupUid: string): Promise<void>;
  /** Disabled ones too, in the order of the folded `userId`. */
  members(groupUid: string, page: PageRequest): Promise<Page<Account>>;
}
