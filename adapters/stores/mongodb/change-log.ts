// How instances tell each other what they must not take from their caches, in one document. A writer announces the
// keys of its records before it writes, and moves them to the list of recent changes afterwards. If it crashes in
// between, the keys stay announced, and so uncached. No order of events leaves a write that a cache hides.
import { randomUUID } from 'node:crypto';
import type { Collection as MongoCollection, UpdateFilter } from 'mongodb';
import { type Database, OWN_COLLECTION } from './database.ts';
import { escaped, unescaped } from './documents.ts';
import { sharedQuery } from './shared-query.ts';

/** In place of more keys than are worth listing. */
export const EVERY_KEY = '*';
/** An instance that has missed more than these empties its caches. */
const MAX_RECENT = 200;
const MAX_KEYS = 50;
const MAX_UNUSED = 1000;
const LOG = { _id: 'changes' };

export interface Announcement {
  readonly keys: readonly string[];
  readonly at: number;
}

export interface Changes {
  /** New with each write to this document. A count would repeat itself in a database that has lost its last writes. */
  readonly stamp: string;
  /** By id. */
  readonly announced: Readonly<Record<string, Announcement>>;
  /** Oldest first: for each write to this document, the keys of the announcements that it ended, and then its stamp. */
  readonly recent: readonly string[];
}

type Stored = { _id: string; recent: string[] } & Omit<Changes, 'recent'>;
type Step = { readonly id: string } & ({ readonly begin: Announcement } | { readonly end: readonly string[] });

export class ChangeLog {
  private readonly reads: MongoCollection<Stored>;
  private readonly writes: MongoCollection<Stored>;
  /** Announcements that failed, and so were followed by no write. They may have been stored all the same. */
  private unused: string[] = [];

  private readonly record = sharedQuery(async (steps: readonly Step[]): Promise<void> => {
    const begun = steps.filter((step) => 'begin' in step);
    const ended = steps.filter((step) => 'end' in step);
    const keys = ended.flatMap((step) => step.end);
    const over = [...ended.map((step) => step.id), ...this.unused.splice(0)];
    const stamp = randomUUID();
    const update: UpdateFilter<Stored> = escaped({
      $set: { stamp, ...Object.fromEntries(begun.map(({ id, begin }) => [`announced.${id}`, begin])) },
      $unset: Object.fromEntries(over.map((id) => [`announced.${id}`, ''] as const)),
      $push: { recent: { $each: [...keys, stamp], $slice: -MAX_RECENT } },
    });
    try {
      await this.database.write((options) =>
        this.writes.updateOne(LOG, withoutEmptyParts(update), { ...options, upsert: true }),
      );
    } catch (error) {
      this.unused = [...this.unused, ...begun.map((step) => step.id)].slice(-MAX_UNUSED);
      throw error;
    }
  });

  constructor(private readonly database: Database) {
    this.reads = database.reads.collection<Stored>(OWN_COLLECTION);
    this.writes = database.writes.collection<Stored>(OWN_COLLECTION);
  }

  /** A write that fails may still be made later, so its keys stay announced. */
  async announce<T>(changed: readonly string[], write: () => Promise<T>): Promise<T> {
    const id = randomUUID();
    const keys = changed.length > MAX_KEYS ? [EVERY_KEY] : changed;
    await this.record({ id, begin: { keys, at: Date.now() } });
    const result = await write();
    await this.end(id, keys);
    return result;
  }

  /** Its failure only leaves the keys uncached. */
  async end(id: string, keys: readonly string[]): Promise<void> {
    await this.record({ id, end: keys }).catch(() => {});
  }

  async stamp(): Promise<string> {
    const found = await this.database.read((options) =>
      this.reads.findOne(LOG, { ...options, projection: { stamp: 1 } }),
    );
    return found?.stamp ?? '';
  }

  async read(): Promise<Changes> {
    const found = await this.database.read((options) => this.reads.findOne(LOG, options));
    return { stamp: '', announced: {}, recent: [], ...unescaped(found) };
  }
}

/** MongoDB before version 5 refuses an operator with no fields. */
function withoutEmptyParts(update: UpdateFilter<Stored>): UpdateFilter<Stored> {
  return Object.fromEntries(Object.entries(update).filter(([, fields]) => Object.keys(fields).length > 0));
}
