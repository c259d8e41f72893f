import type { Collection } from '../collection.ts';
import type { Page, PageRequest } from '../paging.ts';
import type { AccessRequest, RequestStage } from './access-request.ts';

/** Every part that is given must match. */
export interface RequestFilter {
  readonly requesterUids?: readonly string[] | undefined;
  readonly stages?: readonly RequestStage[] | undefined;
  /** The scope has any of these `attributeKeys`. */
  readonly attributes?: readonly string[] | undefined;
  /** `expiresAt` is this time or earlier. */
  readonly dueBy?: number | undefined;
}

/** Unique key: `id`. */
export interface RequestRepository extends Collection<AccessRequest> {
  findById(id: string): Promise<AccessRequest | null>;
  /** Newest first, by `id`. */
  list(filter: RequestFilter, page: PageRequest): Promise<Page<AccessRequest>>;
  /** Sets `stage` and `outcome`, but only from that stage. No stage comes twice, so one of several calls wins. */
  advance(from: RequestStage, next: Pick<AccessRequest, 'id' | 'stage' | 'outcome'>): Promise<boolean>;
  remove(id: string): Promise<void>;
  /** Deletes those whose `expiresAt` is before this time, and returns their number. */
  removeBefore(at: number): Promise<number>;
}
