import type { Collection, Expiring } from '../collection.ts';
import type { Page, PageRequest } from '../paging.ts';
import type { Amendment, Grant, Renewal } from './grant.ts';
import type { Scope } from './scope.ts';

/** Every part that is given must match. */
export interface GrantFilter {
  /** Held by any of these; an empty list matches nothing. */
  readonly subjectKeys?: readonly string[] | undefined;
  /** Held by a group. A store may ignore this part. */
  readonly isOfGroup?: true | undefined;
  /** The grant's scope has each of these attributes, and perhaps more. */
  readonly within?: Scope | undefined;
  /** The grant's scope does not name this dimension. */
  readonly without?: string | undefined;
  readonly role?: string | undefined;
  /** It has a `requestId`, and its `basisId` is one of these or unknown. A store may ignore this part. */
  readonly basisIds?: readonly string[] | undefined;
}

/** Unique keys: `id`; and the subject's key, `role` and scope together. Reads that take `now` leave out expired grants. */
export interface GrantRepository extends Collection<Grant>, Expiring {
  findById(id: string): Promise<Grant | null>;
  /** In any order, expired ones too. Without it, they are read one by one. */
  findByIds?(ids: readonly string[]): Promise<Grant[]>;
  findExact(subjectKey: string, role: string, scope: Scope): Promise<Grant | null>;
  /**
   * In one indexed query and in any order, the subjects' grants whose `firstAttributeOf(scope)` is listed.
   * It may add other live grants of the same subjects when that is cheaper. Given the resources that are asked about,
   * it may also leave out the grants that cover none of them.
   */
  findCandidates(
    subjectKeys: readonly string[],
    firstAttributes: readonly string[],
    now: number,
    resources?: readonly Scope[],
  ): Promise<Grant[]>;
  /** All the grants of these subjects, in any order. */
  findHeldBy(subjectKeys: readonly string[], now: number): Promise<Grant[]>;
  /** Everyone's grants whose scope covers the resource, in any order. */
  findCovering(resource: Scope, now: number): Promise<Grant[]>;
  /**
   * The first `limit` of those grants that have one of the roles: groups' and services' first, then users' in the order
   * of the folded name. Without it, "who can" reads them all for each page.
   */
  listCovering?(resource: Scope, roles: readonly string[], limit: number, now: number): Promise<Page<Grant>>;
  /** In the order of `id`. */
  list(filter: GrantFilter, page: PageRequest, now: number): Promise<Page<Grant>>;
  /** False when the grant is gone. */
  setExpiry(id: string, expiresAt: number | null): Promise<boolean>;
  /** Only while the grant still has that expiry. Without it, a grant that is given again changes only its expiry. */
  amend?(held: Pick<Grant, 'id' | 'expiresAt'>, amendment: Amendment): Promise<boolean>;
  /** As `amend` for each, and returns the ids of those that it changed. Without it, they are amended one by one. */
  amendAll?(renewals: readonly Renewal[]): Promise<string[]>;
  /** The expired grants whose id is greater, in the order of `id`. Without it, each sweep reads every grant. */
  listExpired?(now: number, afterId: string, limit: number): Promise<Page<Grant>>;
  /** The first values that grants name for the dimension, in order. Without it, only registered resources are listed. */
  listValues?(dimension: string, limit: number): Promise<string[]>;
  /** Returns how many were there. */
  remove(ids: readonly string[]): Promise<number>;
}
