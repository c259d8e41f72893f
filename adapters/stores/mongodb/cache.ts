import { LRUCache } from 'lru-cache';
import { afterPromiseCallbacks } from '../../system/time-slices.ts';
import { type ChangeLog, type Changes, EVERY_KEY } from './change-log.ts';
import { sharedQuery } from './shared-query.ts';

/** Only for a change that was made round Gatehouse, directly in the database. */
const AGEING = { ttl: 10 * 60_000, ttlResolution: 1000, noUpdateTTL: true };
/** By then the write of an instance that crashed or gave up has long been made, or never will be. */
const ABANDONED_AFTER_MS = 60 * 60_000;
const SWEEP_EVERY_MS = 60_000;

/** The cached records of one collection. What `get` gives may be used only while `Cache.isConfirmed`. */
export interface Shelf<T> {
  get(id: string): T | undefined;
  /** Call it before the read, and what it returns afterwards. That keeps nothing if a change has been seen meanwhile. */
  beforeReading(): (id: string, value: T) => void;
  /** For a change that other instances need not hear of. */
  replace(id: string, change: (value: T | undefined) => T | undefined): void;
}

export const changeKey = (collection: string, id: string): string => `${collection} ${id}`;

/** What this process keeps of the database, and how it learns from the change log what it must drop. */
export class Cache {
  /** True for the rest of the slice in which `confirm` was answered, when only the requests that asked are running. */
  isConfirmed = false;
  private known: Changes | null = null;
  private announced: ReadonlySet<string> = new Set();
  private drops = 0;
  private nextSweepAt = 0;
  private readonly shelves = new Map<string, { delete(id: string): void; clear(): void }>();

  /** Brings the cache up to date, by a read that is sent after the call. Waiting requests share it. */
  readonly confirm = sharedQuery<void, void>(async () => {
    const before = this.known;
    if ((await this.log.stamp()) !== before?.stamp) this.learn(await this.log.read(), before);
    this.endAbandoned();
    this.isConfirmed = true;
    afterPromiseCallbacks(() => {
      this.isConfirmed = false;
    });
  });

  constructor(readonly log: ChangeLog) {}

  shelf<T extends NonNullable<unknown>>(collection: string, maxSize: number, sizeOf: (value: T) => number): Shelf<T> {
    const entries = new LRUCache<string, T>({ maxSize, sizeCalculation: sizeOf, ...AGEING });
    this.shelves.set(collection, entries);
    const isAnnounced = (id: string): boolean =>
      this.announced.size > 0 && (this.announced.has(EVERY_KEY) || this.announced.has(changeKey(collection, id)));
    return {
      get: (id) => {
        if (!isAnnounced(id)) return entries.peek(id);
        // Otherwise an instance whose reads are all announced would never learn that this has ended.
        this.confirmInBackground();
        return undefined;
      },
      beforeReading: () => {
        const { known, drops } = this;
        // Nothing can be kept before the log has been read once.
        if (!known) this.confirmInBackground();
        return (id, value) => {
          if (!known || drops !== this.drops) return;
          entries.delete(id);
          entries.set(id, value);
        };
      },
      replace: (id, change) => {
        const value = entries.peek(id);
        // What takes the place of an entry that is too old must not inherit its age.
        if (value === undefined) entries.delete(id);
        entries.set(id, change(value));
      },
    };
  }

  private confirmInBackground(): void {
    this.confirm().catch(() => {});
  }

  private learn(changes: Changes, before: Changes | null): void {
    const { known } = this;
    // Answers can overtake each other.
    if (known !== before && known?.recent.includes(changes.stamp)) return;
    // It is not there after many changes, or in a database that has been put back to an earlier state.
    const seen = known ? changes.recent.indexOf(known.stamp) : -1;
    for (const key of seen < 0 ? [EVERY_KEY] : changes.recent.slice(seen + 1)) this.drop(key);
    this.known = changes;
    this.announced = new Set(Object.values(changes.announced).flatMap(({ keys }) => keys));
  }

  /** A stamp has no space in it, and drops nothing. */
  private drop(key: string): void {
    const space = key.indexOf(' ');
    if (key === EVERY_KEY) for (const entries of this.shelves.values()) entries.clear();
    else if (space > 0) this.shelves.get(key.slice(0, space))?.delete(key.slice(space + 1));
    else return;
    this.drops++;
  }

  private endAbandoned(): void {
    if (this.announced.size === 0 || Date.now() < this.nextSweepAt) return;
    this.nextSweepAt = Date.now() + SWEEP_EVERY_MS;
    for (const [id, { keys, at }] of Object.entries(this.known?.announced ?? {})) {
      if (at < Date.now() - ABANDONED_AFTER_MS) void this.log.end(id, keys);
    }
  }
}
