import { isLive } from '../../domain/collection.ts';
import { ReasonedError } from '../../domain/errors.ts';
import type { HourlyCounts } from '../../domain/hourly-count.ts';
import { because, type ReasonTaking } from '../../domain/reasons/explanation.ts';
import { secondsToWait } from '../../domain/sessions/failure-counter.ts';

export interface HourlyLimit {
  readonly most: number;
  readonly reason: ReasonTaking<{ most: number }>;
}

/** For what anyone may do and the audit log records, so that nobody can fill the log. Rejects with RATE_LIMITED. */
export async function countTowards(
  { most, reason }: HourlyLimit,
  counts: HourlyCounts,
  key: string,
  now: number,
): Promise<void> {
  const done = await counts.add(key, now);
  if (done.count <= most) return;
  throw new ReasonedError(because(reason, { most }), { retryAfterSeconds: secondsToWait([done], now) });
}

/** Rejects as the next `countTowards` would, and counts nothing. */
export async function requireRoom(
  { most, reason }: HourlyLimit,
  counts: HourlyCounts,
  key: string,
  now: number,
): Promise<void> {
  const done = await counts.find?.(key);
  if (done && isLive(done, now) && done.count >= most) throw new ReasonedError(because(reason, { most }));
}
