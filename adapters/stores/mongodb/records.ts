import type { Document, FindOptions, IndexDescription, Collection as MongoCollection, Sort } from 'mongodb';
import type { Collection } from '../../../domain/collection.ts';
import { type Page, type PageRequest, toPage } from '../../../domain/paging.ts';
import type { Link } from './client.ts';
import { escaped, type Query, type Stored, unescaped } from './documents.ts';
import { duplicatesIn, isDuplicate, type Reach } from './errors.ts';

/** The most documents in one step of a bulk job, so that each step fits the time-out. */
export const STEP = 500;
/** Without it the server sends 101 documents and waits to be asked again. It still stops a batch at 16 MB. */
const ONE_BATCH = 1_000_000;

export interface Schema {
  readonly name: string;
  readonly indexes: readonly IndexDescription[];
}

/** A document is the record's fields, `_id`, and the keys. */
export interface Layout<T> extends Schema {
  readonly id: (record: T) => string;
  /** Made from the record, for queries. */
  readonly keys?: Readonly<Record<string, (record: T) => unknown>>;
  /** Fields whose own keys are free text, and which are therefore kept as JSON. */
  readonly opaque?: readonly (keyof T & string)[];
  readonly normalise?: (record: T) => T;
}

/** Records of one kind. Each method is one round trip, but for those that work in steps. */
export class Records<T extends object> {
  private readonly documents: MongoCollection<Stored>;
  private readonly reach: Reach;

  constructor(
    { db, reach }: Link,
    private readonly layout: Layout<T>,
  ) {
    this.reach = reach;
    this.documents = db.collection<Stored>(layout.name);
  }

  async find(query: Query): Promise<T | null> {
    const document = await this.reach(() => this.documents.findOne(escaped(query)));
    return document && this.toRecord(document);
  }

  async list(query: Query, options: Pick<FindOptions, 'sort' | 'skip' | 'limit' | 'hint'> = {}): Promise<T[]> {
    const cursor = () => this.documents.find(escaped(query), { ...options, batchSize: ONE_BATCH });
    return (await this.reach(() => cursor().toArray())).map((document) => this.toRecord(document));
  }

  async page(query: Query, sort: Sort, { offset, limit }: PageRequest): Promise<Page<T>> {
    return toPage(await this.list(query, { sort, skip: offset, limit: limit + 1 }), limit);
  }

  count(query: Query): Promise<number> {
    return this.reach(() => this.documents.countDocuments(escaped(query)));
  }

  /** Returns the records whose unique keys were free. */
  async insert(records: readonly T[]): Promise<T[]> {
    const stored: T[] = [];
    for (let start = 0; start < records.length; start += STEP) {
      const step = records.slice(start, start + STEP).map((record) => this.normalised(record));
      const documents = step.map((record) => this.toDocument(record));
      const skipped = await this.reach(() =>
        this.documents.insertMany(documents, { ordered: false }).then(() => null, duplicatesIn),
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
    return this.reach(async () => {
      try {
        return (await this.documents.updateOne(escaped(query), escaped(update))).matchedCount > 0;
      } catch (error) {
        if (isDuplicate(error)) return 'taken';
        throw error;
      }
    });
  }

  async update(query: Query, update: Document): Promise<boolean> {
    return (await this.tryUpdate(query, update)) === true;
  }

  async updateAll(query: Query, update: Document): Promise<void> {
    await this.reach(() => this.documents.updateMany(escaped(query), escaped(update)));
  }

  /** Returns the document as the update left it. */
  async modify(query: Query, update: Document): Promise<T | null> {
    const options = { returnDocument: 'after' } as const;
    const document = await this.reach(() => this.documents.findOneAndUpdate(escaped(query), escaped(update), options));
    return document && this.toRecord(document);
  }

  async take(query: Query): Promise<T | null> {
    const document = await this.reach(() => this.documents.findOneAndDelete(escaped(query)));
    return document && this.toRecord(document);
  }

  async remove(query: Query): Promise<boolean> {
    return (await this.reach(() => this.documents.deleteOne(escaped(query)))).deletedCount > 0;
  }

  async removeAll(query: Query): Promise<number> {
    return (await this.reach(() => this.documents.deleteMany(escaped(query)))).deletedCount;
  }

  /** Hands over the matches a step at a time. `handle` must make them match no longer. */
  async drain(query: Query, handle: (step: Query) => Promise<void>): Promise<void> {
    for (;;) {
      const ids = (await this.list(query, { limit: STEP })).map(this.layout.id);
      if (ids.length > 0) await handle({ ...query, _id: { $in: ids } });
      if (ids.length < STEP) return;
    }
  }

  async removeInSteps(query: Query): Promise<number> {
    let total = 0;
    await this.drain(query, async (step) => {
      total += await this.removeAll(step);
    });
    return total;
  }

  removeExpired(now: number): Promise<number> {
    return this.removeInSteps({ expiresAt: { $lte: now } });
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

  private normalised(record: T): T {
    return this.layout.normalise?.(record) ?? record;
  }

  private toDocument(record: T): Stored {
    const document: Stored = { _id: this.layout.id(record), ...record };
    for (const [name, keyOf] of Object.entries(this.layout.keys ?? {})) document[name] = keyOf(record);
    for (const field of this.layout.opaque ?? []) Object.assign(document, { [field]: JSON.stringify(record[field]) });
    return escaped(document);
  }

  private toRecord(document: Stored): T {
    const { keys = {}, opaque = [] } = this.layout;
    const record: Document = {};
    for (const [field, value] of Object.entries(document)) {
      if (field === '_id' || Object.hasOwn(keys, field)) continue;
      record[field] = opaque.some((name) => name === field) ? JSON.parse(value) : unescaped(value);
    }
    return this.normalised(record as T);
  }
}
