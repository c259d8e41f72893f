import type { Collection } from '../collection.ts';
import type { Page, PageRequest } from '../paging.ts';

/** A claimed value of the policy's first dimension, such as an app. */
export interface Resource {
  readonly dimension: string;
  readonly value: string;
  /** The first owner's user id, for the record: access comes from grants alone. */
  readonly owner: string;
  readonly createdAt: number;
  /** The owner's uid until their roles are granted, so that an interrupted registration can be run again. */
  readonly pendingFor: string | null;
}

/** Unique key: `dimension` with the exact `value`. */
export interface ResourceRepository extends Collection<Resource> {
  find(dimension: string, value: string): Promise<Resource | null>;
  /** The folded keyword is a literal part of the folded value; in the order of the exact value. */
  search(dimension: string, keyword: string, page: PageRequest): Promise<Page<Resource>>;
  /** Sets `pendingFor` to null. */
  complete(dimension: string, value: string): Promise<void>;
  remove(dimension: string, value: string): Promise<boolean>;
}
