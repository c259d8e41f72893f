import type { Collection } from '../collection.ts';
import type { Page, PageRequest } from '../paging.ts';
import type { AuditEntry, AuditKind } from './audit-entry.ts';

/** Every part that is given must match. Actor and target are matched whole and folded. */
export interface AuditFilter {
  readonly actor?: string | undefined;
  readonly target?: string | undefined;
  readonly kind?: AuditKind | undefined;
  /** Each is among the entry's `mentionsOf`. The first narrows most. */
  readonly mentions?: readonly string[] | undefined;
  /** Inclusive. */
  readonly from?: number | undefined;
  /** Exclusive. */
  readonly to?: number | undefined;
}

/** One way of matching: by having all of some mentions, within a time. */
export interface AuditMatch {
  /** At least one. The first narrows most. */
  readonly mentions: readonly string[];
  /** Inclusive. */
  readonly from: number;
  /** Exclusive. */
  readonly to: number;
}

/** The `to` of a match that has no end. Unlike Infinity, it can be written as JSON. */
export const NO_END = Number.MAX_SAFE_INTEGER;

/** Unique key: `id`. */
export interface AuditLog extends Collection<AuditEntry> {
  confirm(ids: readonly string[]): Promise<void>;
  /** Takes back entries whose change was refused. A confirmed entry stays. */
  discard(ids: readonly string[]): Promise<void>;
  /** Newest first: by `at`, then `id`. */
  search(filter: AuditFilter, page: PageRequest): Promise<Page<AuditEntry>>;
  /**
   * As `search`, for the entries that have any of the matches, each once. Without it, there is no search by person, and
   * one by scope or role leaves out changes of membership.
   */
  searchAny?(
    matches: readonly AuditMatch[],
    filter: Pick<AuditFilter, 'actor' | 'target' | 'kind'>,
    page: PageRequest,
  ): Promise<Page<AuditEntry>>;
  /** Oldest first: by `at`, then `id`. Without it, there are no webhooks. */
  listAfter?(position: Pick<AuditEntry, 'at' | 'id'>, limit: number): Promise<Page<AuditEntry>>;
  count(filter: AuditFilter): Promise<number>;
  /** Retention: deletes the entries from before this time, and returns their number. */
  removeBefore(at: number): Promise<number>;
}
