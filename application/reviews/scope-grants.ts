import type { Grant } from '../../domain/access/grant.ts';
import { isPortalScope, PORTAL } from '../../domain/access/portal-roles.ts';
import { covers, type Scope } from '../../domain/access/scope.ts';
import { isLive } from '../../domain/collection.ts';
import { batchesOf } from '../../domain/lists.ts';
import type { Page } from '../../domain/paging.ts';
import { isOfCompany } from '../../domain/reviews/review.ts';
import type { Needs } from '../needs.ts';

const READ_AT_ONCE = 10_000;

export const isWithin = (scope: Scope, grant: Pick<Grant, 'scope'>): boolean =>
  isOfCompany({ scope }) || covers(scope, grant.scope);

/** Reads the live grants within a review's scope. */
export class ScopeGrants {
  constructor(private readonly deps: Needs<'grants' | 'clock' | 'scheduler'>) {}

  /** Never by a second page, which would skip a grant if another were revoked meanwhile. */
  async *all(scope: Scope): AsyncIterable<readonly Grant[]> {
    const first = isOfCompany({ scope }) ? null : await this.first(scope);
    for await (const batch of first && !first.hasMore ? batchesOf(first.items) : this.deps.grants.scan()) {
      const now = this.deps.clock.now();
      yield batch.filter((grant) => isLive(grant, now) && isWithin(scope, grant));
      await this.deps.scheduler.pauseIfDue();
    }
  }

  first(within: Scope, limit = READ_AT_ONCE): Promise<Page<Grant>> {
    const filter = { within, without: isPortalScope(within) ? undefined : PORTAL };
    return this.deps.grants.list(filter, { offset: 0, limit }, this.deps.clock.now());
  }
}
