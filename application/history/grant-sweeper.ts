import type { Grant } from '../../domain/access/grant.ts';
import { type Expiring, isLive } from '../../domain/collection.ts';
import { MAX_BATCH, type Page } from '../../domain/paging.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { HistoryRecorder } from './history-recorder.ts';

/** Moves expired grants into history. */
export class GrantSweeper implements Expiring {
  constructor(private readonly deps: CoreNeeds<'grants'> & { historyRecorder: HistoryRecorder }) {}

  async removeExpired(now: number): Promise<number> {
    let hasAny = false;
    for await (const batch of this.expired(now)) {
      if (batch.length > 0) await this.deps.historyRecorder.keepGrants(batch);
      hasAny ||= batch.length > 0;
    }
    return hasAny ? this.deps.grants.removeExpired(now) : 0;
  }

  private async *expired(now: number): AsyncIterable<readonly Grant[]> {
    if (!this.deps.grants.listExpired) {
      for await (const batch of this.deps.grants.scan()) yield batch.filter((grant) => !isLive(grant, now));
      return;
    }
    for (let afterId: string | undefined = ''; afterId !== undefined; ) {
      const page: Page<Grant> = await this.deps.grants.listExpired(now, afterId, MAX_BATCH);
      yield page.items;
      afterId = page.hasMore ? page.items.at(-1)?.id : undefined;
    }
  }
}
