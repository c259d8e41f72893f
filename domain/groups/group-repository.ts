import type { Collection } from '../collection.ts';
import type { Page, PageRequest } from '../paging.ts';
import type { Subject } from '../subject.ts';
import type { Group } from './group.ts';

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
