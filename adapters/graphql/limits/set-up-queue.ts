import { oneAtATime } from '../../../application/support/one-at-a-time.ts';
import { HOUR_MS } from '../../../domain/durations.ts';
import { refusal } from '../../../domain/errors.ts';

const MAX_AT_ONCE = 4;
/** These two are for one caller. */
const MAX_OPEN = 20;
const MAX_IN_AN_HOUR = 600;

/**
 * Anyone signed in may plan or export, which can take seconds. Each caller has one place in the line, so none can keep
 * the others out. The counts are kept in the process, since a plan writes nothing.
 */
export class SetUpQueue {
  private readonly inTurn = oneAtATime();
  private readonly open = new Map<string, number>();
  private hour = { endsAt: 0, counts: new Map<string, number>() };
  private readonly waiting: (() => void)[] = [];
  private working = 0;

  async run<T>(userId: string, now: number, work: () => Promise<T>): Promise<T> {
    const open = this.open.get(userId) ?? 0;
    if (open >= MAX_OPEN) throw refusal('tooManySetUpsAtOnce', { most: MAX_OPEN });
    this.count(userId, now);
    this.open.set(userId, open + 1);
    try {
      return await this.inTurn(userId, () => this.whenThereIsRoom(work));
    } finally {
      const left = (this.open.get(userId) ?? 1) - 1;
      if (left > 0) this.open.set(userId, left);
      else this.open.delete(userId);
    }
  }

  private count(userId: string, now: number): void {
    if (now >= this.hour.endsAt) this.hour = { endsAt: now + HOUR_MS, counts: new Map() };
    const { endsAt, counts } = this.hour;
    const count = counts.get(userId) ?? 0;
    if (count >= MAX_IN_AN_HOUR)
      throw refusal('tooManySetUps', { most: MAX_IN_AN_HOUR }, { retryAfterSeconds: Math.ceil((endsAt - now) / 1000) });
    counts.set(userId, count + 1);
  }

  private async whenThereIsRoom<T>(work: () => Promise<T>): Promise<T> {
    if (this.working < MAX_AT_ONCE) this.working++;
    else await new Promise<void>((begin) => this.waiting.push(begin));
    try {
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.working--;
    }
  }
}
