import { mentionsOf } from '../../../domain/audit/mentions.ts';
import { AUDIT } from './audit.ts';
import { type Database, OWN_COLLECTION } from './database.ts';
import { isDuplicate } from './errors.ts';
import type { Progress } from './migrations.ts';
import { Records } from './records.ts';

/** A change to what `mentionsOf` finds in entries that exist takes a new number. */
const DONE = { _id: 'auditMentions 2' };
const REPORT_EVERY = 100_000;

/** Gives each audit entry its mentions anew, once for a database. It can be run again, and by several instances at once. */
export async function ensureMentions(database: Database, progress: Progress): Promise<void> {
  const marks = (db: Database['reads']) => db.collection<typeof DONE>(OWN_COLLECTION);
  if (await database.readLatest((options) => marks(database.reads).findOne(DONE, options))) return;
  const entries = new Records(database, AUDIT);
  let done = 0;
  for await (const batch of entries.collection().scan()) {
    await entries.updateUnannounced(
      batch.map((entry) => ({ filter: { _id: entry.id }, update: { $set: { mentions: mentionsOf(entry) } } })),
    );
    done += batch.length;
    if (done % REPORT_EVERY === 0) progress(`Indexed ${done.toLocaleString('en')} audit entries so far.`);
  }
  await database.write((options) =>
    marks(database.writes)
      .insertOne(DONE, options)
      .catch((error: unknown) => isDuplicate(error) || Promise.reject(error)),
  );
}
