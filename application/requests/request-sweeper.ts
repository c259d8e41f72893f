import type { Expiring } from '../../domain/collection.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import type { AccessRequest } from '../../domain/requests/access-request.ts';
import type { RequestFilter } from '../../domain/requests/request-repository.ts';
import type { Needs } from '../needs.ts';
import { trustedCall } from '../use-case/call.ts';
import type { RequestManager } from './request-manager.ts';

const FIRST = { offset: 0, limit: MAX_PAGE_SIZE };

/** Finishes approvals that were cut short, closes the requests that have lapsed, and forgets old ones. */
export class RequestSweeper implements Expiring {
  constructor(
    private readonly deps: Needs<'requests' | 'requestLimits'> & {
      requestManager: RequestManager;
      retentionMs: number;
    },
  ) {}

  async removeExpired(now: number): Promise<number> {
    await this.forEach({ stages: ['granting'] }, (request) => this.deps.requestManager.resume(request));
    await this.forEach({ stages: ['pending'], dueBy: now }, (request) =>
      this.deps.requestManager.drop(request, 'expired', trustedCall('(gatehouse)')),
    );
    // A lent grant, and what rests on it, needs its request for as long as it lasts.
    return this.deps.requests.removeBefore(now - Math.max(this.deps.retentionMs, this.deps.requestLimits.maxMs));
  }

  /** `handle` makes a request match no longer. */
  private async forEach(filter: RequestFilter, handle: (request: AccessRequest) => Promise<void>): Promise<void> {
    for (let hasMore = true; hasMore; ) {
      const page = await this.deps.requests.list(filter, FIRST);
      for (const request of page.items) await handle(request);
      hasMore = page.hasMore;
    }
  }
}
