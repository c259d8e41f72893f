import { type Expiring, isLive } from './collection.ts';
import { HOUR_MS } from './durations.ts';
import type { RecordKind } from './record-kind.ts';

/** How often something has been done in the hour that began with its first time. */
export interface HourlyCount {
  readonly key: string;
  readonly count: number;
  readonly expiresAt: number;
}

export interface HourlyCounts extends Expiring {
  /** Adds one, atomically. */
  add(key: string, now: number): Promise<Omit<HourlyCount, 'key'>>;
  /** It may have expired. A program's own counter can only add. */
  find?(key: string): Promise<HourlyCount | null>;
}

export const HOURLY_COUNTS: RecordKind<HourlyCount, HourlyCounts> = {
  name: 'hourlyCounts',
  fields: { key: 'text', count: 'number', expiresAt: 'number' },
  key: ({ key }) => key,
  expires: true,
  isBackedUp: false,
  port: ({ find, change, removeExpired }) => ({
    find,
    add: (key, now) =>
      change(key, (stored) =>
        stored && isLive(stored, now)
          ? { ...stored, count: stored.count + 1 }
          : { key, count: 1, expiresAt: now + HOUR_MS },
      ),
    removeExpired,
  }),
};
