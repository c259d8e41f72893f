import type { Document, FindOptions, Collection as MongoCollection } from 'mongodb';
import type { Collection } from '../../../domain/collection.ts';
import { type Page, type PageRequest, toPage } from '../../../domain/paging.ts';
import { isSliceOver, pause, scheduler } from '../../system/time-slices.ts';
import { unescapeText } from '../text.ts';
import type { Database, WriteOptions } from './database.ts';
import { escaped, type Query, type Stored } from './documents.ts';
import { duplicatesIn, isDuplicate } from './errors.ts';
import { type Layout, toDocument, toRecord, withoutKeys } from './layout.ts';
import { sharedQuery } from './shared-query.ts';

/** The most documents in one step of a bulk job, so that each step fits the time-out. */
export const STEP = 500;
/** Without it the server sends 101 documents and waits to be asked again. It still stops a batch at 16 MB. */
const ONE_BATCH = 1_000_000;
const DISTINCT_TOO_BIG = 17217;
const DECODED_AT_ONCE = 50;

export type ListOptions = Pick<FindOptions, 'sort' | 'skip' | 'limit' | 'hint' | 'comment'>;

export interface Update {
  readonly filter: Query;
  readonly update: Document;
}

/** Records of one kind. Each method is one round trip, but for those that work in steps. */
export class Records<T extends object> {
  private readonly reads: MongoCollection<Stored>;
  private readonly writes: MongoCollection<Stored>;
  private readonly projection: Document;

  constructor(
    private readonly database: Database,
    protected readonly layout: Layout<T>,
  ) {
    this.reads = database.reads.collection<Stored>(layout.name);
    this.writes = database.writes.collection<Stored>(layout.name);
    this.projection = withoutKeys(layout);
  }

  async find(query: Query): Promise<T | null> {
    return (await this.list(query, { limit: 1 }))[0] ?? null;
  }

  /** For the look-ups that every request makes. `field` is a unique key, whose value `keyOf` gives. */
  sharedFinder(
    field: string,
    keyOf: (record: T) => string,
    list = (query: Query): Promise<T[]> => this.list(query),
  ): (key: string) => Promise<T | null> {
    const findAll = sharedQuery(async (keys: readonly string[]): Promise<ReadonlyMap<string, T>> => {
      const records = await list({ [field]: keys.length === 1 ? keys[0] : { $in: keys } });
      return new Map(records.map((record) => [keyOf(record), record]));
    });
    return async (key) => (await findAll(key)).get(key) ?? null;
  }

  list(query: Query, listOptions: ListOptions = {}): Promise<T[]> {
    const filter = escaped(query);
    const { projection } = this;
    return this.database.read(async (options) => {
      const cursor = this.reads.find(filter, { ...options, ...listOptions, projection, batchSize: ONE_BATCH });
      const records: T[] = [];
      while (await cursor.hasNext()) {
        if (records.length > 0 && isSliceOver()) await pause();
        for (const document of cursor.readBufferedDocuments(DECODED_AT_ONCE))
          records.push(toRecord(this.layout, document));
      }
      return records;
    });
  }

  async page(query: Query, { offset, limit }: PageRequest, options: ListOptions): Promise<Page<T>> {
    return toPage(await this.list(query, { ...options, skip: offset, limit: limit + 1 }), limit);
  }

  /** The values of one text field, of the documents that come out of a pipeline. */
  async column(field: string, stages: readonly Document[], hint: Document): Promise<string[]> {
    const pipeline = escaped([...stages, { $project: { _id: 0, [field]: 1 } }]);
    const documents = await this.database.read((options) =>
      this.reads.aggregate(pipeline, { ...options, hint, batchSize: ONE_BATCH }).toArray(),
    );
    return documents.map((document) => unescapeText(document[field]));
  }

  /** The values of a text field, or of a list of texts. Null if they do not fit in an answer of 16 MB. */
  async distinct(field: string): Promise<string[] | null> {
    const unlessTooBig = (error: { code?: unknown }) =>
      error.code === DISTINCT_TOO_BIG ? null : Promise.reject(error);
    const values = await this.database.read((options) => this.reads.distinct(field, {}, options).catch(unlessTooBig));
    return values?.filter((value) => typeof value === 'string').map(unescapeText) ?? null;
  }

  count(query: Query, countOptions: Pick<ListOptions, 'limit' | 'hint'>): Promise<number> {
    return this.database.read((options) => this.reads.countDocuments(escaped(query), { ...options, ...countOptions }));
  }

  /** Returns the records whose unique keys were free. */
  async insert(records: readonly T[]): Promise<T[]> {
    const stored: T[] = [];
    for (let start = 0; start < records.length; start += STEP) {
      const step = await scheduler.map(records.slice(start, start + STEP), (it) => this.layout.normalise?.(it) ?? it);
      const documents = await scheduler.map(step, (record) => toDocument(this.layout, record));
      await scheduler.pauseIfDue();
      const skipped = await this.database.write((options) =>
        this.writes.insertMany(documents, { ...options, ordered: false }).then(() => null, duplicatesIn),
      );
      stored.push(...step.filter((_, index) => !skipped?.has(index)));
    }
    return stored;
  }

  collection(): Collection<T> {
    return { insert: (records) => this.insert(records), scan: () => this.batches() };
  }

  /** Whether a document matched, or `taken` if the change would give it another's unique key. */
  tryUpdate(query: Query, update: Document): Promise<boolean | 'taken'> {
    return this.change(query, async (filter, options) => {
      try {
        return (await this.writes.updateOne(filter, escaped(update), options)).matchedCount > 0;
      } catch (error) {
        if (isDuplicate(error)) return 'taken';
        throw error;
      }
    });
  }

  async update(query: Query, update: Document): Promise<boolean> {
    return (await this.tryUpdate(query, update)) === true;
  }

  /** Replaces a record, but only if each of its fields is still as it was read. For kinds that no instance caches. */
  swap(stored: T, next: T): Promise<boolean> {
    const [before, after] = [toDocument(this.layout, stored), toDocument(this.layout, next)];
    return this.database.write(
      async (options) => (await this.writes.replaceOne(before, after, options)).matchedCount > 0,
    );
  }

  async updateAll(query: Query, update: Document): Promise<void> {
    await this.change(query, (filter, options) => this.writes.updateMany(filter, escaped(update), options));
  }

  /** For changes that no cache needs to hear of. Each is an atomic write of its own. True if all matched. */
  async updateUnannounced(updates: readonly Update[], waitMs?: number): Promise<boolean> {
    const operations = updates.map((updateOne) => ({ updateOne: escaped(updateOne) }));
    const { matchedCount } = await this.database.write(
      (options) => this.writes.bulkWrite(operations, { ...options, ordered: false }),
      waitMs,
    );
    return matchedCount === updates.length;
  }

  /** Returns the record as the update left it. */
  async modify(query: Query, update: Document): Promise<T | null> {
    const after = { returnDocument: 'after', projection: this.projection } as const;
    const document = await this.change(query, (filter, options) =>
      this.writes.findOneAndUpdate(filter, escaped(update), { ...options, ...after }),
    );
    return document && toRecord(this.layout, document);
  }

  async take(query: Query): Promise<T | null> {
    const { projection } = this;
    const document = await this.change(query, (filter, options) =>
      this.writes.findOneAndDelete(filter, { ...options, projection }),
    );
    return document && toRecord(this.layout, document);
  }

  async remove(query: Query): Promise<boolean> {
    return (await this.change(query, (filter, options) => this.writes.deleteOne(filter, options))).deletedCount > 0;
  }

  async removeAll(query: Query): Promise<number> {
    return (await this.change(query, (filter, options) => this.writes.deleteMany(filter, options))).deletedCount;
  }

  /** Hands over the matches a step at a time. `handle` must make them match no longer. */
  async drain(query: Query, handle: (step: Query, ids: readonly string[]) => Promise<void>): Promise<void> {
    for (;;) {
      const ids = (await this.list(query, { limit: STEP })).map(this.layout.id);
      if (ids.length > 0) await handle({ ...query, _id: { $in: ids } }, ids);
      if (ids.length < STEP) return;
    }
  }

  /** For records that have stopped counting, which a cache may go on holding. So this is not announced. */
  async sweep(query: Query): Promise<number> {
    let total = 0;
    await this.drain(query, async (step, ids) => {
      total += (await this.database.write((options) => this.writes.deleteMany(escaped(step), options))).deletedCount;
      this.forget(ids);
    });
    return total;
  }

  removeExpired(now: number): Promise<number> {
    return this.sweep({ expiresAt: { $lte: now } });
  }

  /** Every update and removal passes through here, but for `swap` and the two that say that they are not announced. */
  protected changing<Result>(query: Query, write: (query: Query) => Promise<Result>): Promise<Result> {
    return write(query);
  }

  protected forget(_ids: readonly string[]): void {}

  private change<Result>(
    query: Query,
    write: (filter: Query, options: WriteOptions) => Promise<Result>,
  ): Promise<Result> {
    return this.changing(query, (filter) => this.database.write((options) => write(escaped(filter), options)));
  }

  // A query for each batch, since a cursor would time out under a slow reader.
  private async *batches(): AsyncIterable<T[]> {
    let query: Query = {};
    for (;;) {
      const batch = await this.list(query, { sort: { _id: 1 }, limit: STEP });
      const last = batch.at(-1);
      if (last === undefined) return;
      query = { _id: { $gt: this.layout.id(last) } };
      yield batch;
    }
  }
}
