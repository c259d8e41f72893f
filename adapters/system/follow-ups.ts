import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FollowUps } from '../../domain/system.ts';
import type { Logger } from './logger.ts';

/** How long the caller waits for the first attempt, which then goes on without them. */
const PATIENCE_MS = 2000;
/** Before each further attempt. */
const WAITS_MS = [2000, 20_000, 120_000];
const MAX_UNDER_WAY = 1000;

/** Keeps what has failed in this process's memory, and tries it again. */
export class RetriedFollowUps implements FollowUps {
  private readonly underWay = new Set<Promise<void>>();
  private readonly closing = new AbortController();

  constructor(private readonly logger: Logger) {
    setMaxListeners(MAX_UNDER_WAY, this.closing.signal);
  }

  run(what: string, work: () => Promise<void>): Promise<void> {
    const waits = this.underWay.size < MAX_UNDER_WAY ? [...WAITS_MS] : [];
    return new Promise((letGo) => {
      const patience = setTimeout(letGo, PATIENCE_MS);
      const first = this.attempt(what, work, waits).finally(() => {
        clearTimeout(patience);
        letGo();
      });
      const all = first
        .then((isDone) => (isDone ? undefined : this.retry(what, work, waits)))
        .finally(() => this.underWay.delete(all));
      this.underWay.add(all);
    });
  }

  /** Waits for the attempts that are under way. What was waiting for another gets its last one now. */
  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all(this.underWay);
  }

  private async retry(what: string, work: () => Promise<void>, waits: number[]): Promise<void> {
    while (waits.length > 0) {
      await sleep(waits.shift(), null, { signal: this.closing.signal }).catch(() => waits.splice(0));
      if (await this.attempt(what, work, waits)) return;
    }
  }

  private async attempt(what: string, work: () => Promise<void>, waits: readonly number[]): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (err) {
      const next = waits.length > 0 ? 'It will be tried again.' : 'It has been given up.';
      this.logger.warn({ err }, `Access has ended, but ${what} failed. ${next}`);
      return false;
    }
  }
}
