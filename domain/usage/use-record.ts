import type { Collection, Expiring } from '../collection.ts';
import { DAY_MS } from '../durations.ts';
import { batchesOf } from '../lists.ts';
import type { RecordKind } from '../record-kind.ts';
import { endOfDay } from './last-use.ts';

/** Long enough for a yearly review. It also rids the store of the records of grants and people that are gone. */
export const USES_KEPT_MS = 400 * DAY_MS;

/** In the place of a grant's id. */
export const SUPER_ADMIN = 'super-admin';
/** In the place of a grant's id: entry to any portal, which may then have been told of the person's groups. */
export const ENTERING = 'entering';
/** In the place of a grant's id: a proxy that asked about no portal was told of all the person's groups. */
export const NAMING_GROUPS = 'naming-groups';
/** In the place of a holder's key: whoever holds the grant. */
export const ANYONE = '*';
/** The id of the record whose time is when recording began. */
export const BEGINNING = 'beginning';

/** On SQLite these are one commit, which holds the thread. */
const WRITTEN_TOGETHER = 200;

export interface UseRecord {
  /** As `useId` makes it. */
  readonly id: string;
  readonly at: number;
  readonly expiresAt: number;
}

/** `what` is a grant's id, or a group's key for a membership. Neither goes by name, so a namesake inherits no use. */
export const useId = (what: string, holderKey: string): string => `${what} ${holderKey}`;

export interface UseRepository extends Collection<UseRecord>, Expiring {
  /** The times of those that have a record, by id. It may include expired ones. */
  timesOf(ids: readonly string[]): Promise<Map<string, number>>;
  /** Stores each time, unless one of that day or a later one is stored. */
  advance(uses: readonly (readonly [id: string, at: number])[]): Promise<void>;
}

const isNews = (at: number, stored: number | undefined): boolean => stored === undefined || at >= endOfDay(stored);

export const USES: RecordKind<UseRecord, UseRepository> = {
  name: 'uses',
  fields: { id: 'text', at: 'number', expiresAt: 'number' },
  key: ({ id }) => id,
  expires: true,
  isBackedUp: true,
  port({ insert, scan, find, change, removeExpired }) {
    // MongoDB joins look-ups that are asked for together, and a key needs no index of its own.
    const timesOf: UseRepository['timesOf'] = async (ids) =>
      new Map((await Promise.all(ids.map((id) => find(id)))).flatMap((it) => (it ? [[it.id, it.at] as const] : [])));
    return {
      insert,
      scan,
      removeExpired,
      timesOf,
      async advance(uses) {
        for (const batch of batchesOf(uses, WRITTEN_TOGETHER)) {
          // After a restart, or beside other instances, most are stored already. A write would empty others' caches.
          const stored = await timesOf(batch.map(([id]) => id));
          const records = batch
            .filter(([id, at]) => isNews(at, stored.get(id)))
            .map(([id, at]) => ({ id, at, expiresAt: endOfDay(at) + USES_KEPT_MS }));
          await Promise.all(records.map((it) => change(it.id, (old) => (isNews(it.at, old?.at) ? it : null))));
        }
      },
    };
  },
};
