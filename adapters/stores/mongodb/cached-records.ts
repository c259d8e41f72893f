import { LRUCache } from 'lru-cache';
import { frozen, RECORD_CACHE_SIZE } from '../caching.ts';
import type { Change } from '../changes.ts';
import { AnnouncedRecords } from './announced-records.ts';
import type { Cache, Shelf } from './cache.ts';
import type { Database } from './database.ts';
import { isGivenUp } from './errors.ts';
import type { Layout } from './layout.ts';
import type { Update } from './records.ts';
import { sharedQuery } from './shared-query.ts';

const MAX_IDS = 30_000;
const TOUCH_WAIT_MS = 500;

type Finder<T> = (key: string) => Promise<T | null>;

/** Records that every request reads, cached by id. That a record is missing is never cached, so an insert is not announced. */
export class CachedRecords<T extends object> extends AnnouncedRecords<T> {
  private readonly shelf: Shelf<T>;

  private readonly touchAll = sharedQuery(
    (updates: readonly Update[]): Promise<boolean> =>
      this.updateUnannounced(updates, TOUCH_WAIT_MS).catch((error: Error) =>
        isGivenUp(error.cause) ? false : Promise.reject(error),
      ),
  );

  constructor(database: Database, layout: Layout<T>, cache: Cache) {
    super(database, layout, cache, { field: '_id', keyOf: layout.id });
    this.shelf = cache.shelf(layout.name, RECORD_CACHE_SIZE, (record) => JSON.stringify(record).length);
  }

  /** For the read with which a request may begin, by a unique key. It always asks the database, if only for changes. */
  firstFinder(field: string, keyOf: (record: T) => string, isUsable: (record: T) => boolean = () => true): Finder<T> {
    const ids = new LRUCache<string, string>({ max: MAX_IDS });
    const read = this.keepingFinder(field, keyOf);
    const cached = (key: string): T | undefined => {
      const record = this.shelf.get(ids.peek(key) ?? '');
      return record && keyOf(record) === key && isUsable(record) ? record : undefined;
    };
    return async (key) => {
      const confirmed = cached(key) && (await this.cache.confirm().then(() => cached(key)));
      if (confirmed) return confirmed;
      const record = await read(key);
      if (record) ids.set(key, this.layout.id(record));
      return record;
    };
  }

  /** For a read by id that follows another, and needs no new confirmation if that one has just had one. */
  nextFinder(): Finder<T> {
    const read = this.keepingFinder('_id', this.layout.id);
    return async (id) => {
      if (!this.cache.isConfirmed && this.shelf.get(id)) await this.cache.confirm();
      return (this.cache.isConfirmed && this.shelf.get(id)) || read(id);
    };
  }

  /**
   * Marks a record as seen, in one write with all the others that are due. Its loss gives nobody access, so it is not
   * announced, and a request does not fail for it, or wait long, while writes cannot reach a majority.
   */
  async touch(id: string, { filter, update }: Update, change: Change<T>): Promise<void> {
    const isStored = await this.touchAll({ filter: { ...filter, _id: id }, update });
    // A copy that outlived the stored record would be out of reach of a sign-out.
    this.shelf.replace(id, (record) => (record && isStored ? frozen(change(record) ?? record) : undefined));
  }

  protected override forget(ids: readonly string[]): void {
    for (const id of ids) this.shelf.replace(id, () => undefined);
  }

  private keepingFinder(field: string, keyOf: (record: T) => string): Finder<T> {
    return this.sharedFinder(field, keyOf, async (query) => {
      const keep = this.shelf.beforeReading();
      const records = await this.list(query);
      for (const record of records) keep(this.layout.id(record), frozen(record));
      return records;
    });
  }
}
