import { HOURLY_COUNTS } from '../../../domain/hourly-count.ts';
import { FLOWS, LEASES } from '../../../domain/sources/flow-repository.ts';
import { AUDIT } from './audit.ts';
import type { Database } from './database.ts';
import { layoutOf } from './declared.ts';
import { isNoSuchIndex } from './errors.ts';
import { FAILURES } from './failures.ts';
import { GRANTS } from './grants.ts';
import type { Layout } from './layout.ts';
import { Records } from './records.ts';
import { USERS } from './users.ts';

/** Tells whoever is waiting for the start what it is doing. */
export type Progress = (message: string) => void;

const REPORT_EVERY = 100_000;

/** Gives each document a key that its layout has gained, unless another instance has been first. */
async function addKey<T extends object>(
  database: Database,
  layout: Layout<T>,
  key: string,
  progress: Progress,
): Promise<void> {
  const records = new Records(database, layout);
  let done = 0;
  for await (const batch of records.collection().scan()) {
    const updates = batch.flatMap((record) => {
      const value = layout.keys?.[key]?.(record);
      // No query finds an empty list, and most audit entries have one.
      if (Array.isArray(value) && value.length === 0) return [];
      return { filter: { _id: layout.id(record), [key]: { $exists: false } }, update: { $set: { [key]: value } } };
    });
    if (updates.length > 0) await records.updateUnannounced(updates);
    done += batch.length;
    if (done % REPORT_EVERY === 0) progress(`Migrated ${done.toLocaleString('en')} ${layout.name} so far.`);
  }
}

async function dropIndex(database: Database, collection: string, name: string): Promise<void> {
  await database.write((options) =>
    database.writes
      .collection(collection)
      .dropIndex(name, options)
      .catch((error: unknown) => isNoSuchIndex(error) || Promise.reject(error)),
  );
}

/** Entry N takes the documents from format N + 1 to the next. Add entries; never edit one. Indexes are made afterwards. */
export const MIGRATIONS: readonly ((database: Database, progress: Progress) => Promise<void>)[] = [
  async (database, progress) => {
    await dropIndex(database, GRANTS.name, 'scopeKey_1');
    await addKey(database, USERS, 'suffixes', progress);
    await addKey(database, GRANTS, 'holderKey', progress);
    await addKey(database, AUDIT, 'mentions', progress);
  },
  async (database) => {
    // The keys are hashes, so a lease can not be told from a flow. The needless copies expire.
    const leases = new Records(database, layoutOf(LEASES));
    for await (const flows of new Records(database, layoutOf(FLOWS)).collection().scan()) await leases.insert(flows);
    const counts = new Records(database, layoutOf(HOURLY_COUNTS));
    for await (const failures of new Records(database, FAILURES).collection().scan()) {
      const hourly = failures.filter(({ network }) => network === '');
      await counts.insert(hourly.map(({ account, count, expiresAt }) => ({ key: account, count, expiresAt })));
    }
  },
];
