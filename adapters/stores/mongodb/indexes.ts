import type { IndexDescription } from 'mongodb';
import type { Database } from './database.ts';
import { isBadHint } from './errors.ts';
import type { Schema } from './layout.ts';
import type { Progress } from './migrations.ts';

const REPORT_EVERY_MS = 10_000;

/** By using it, since MongoDB also lists an index that another instance is still building. */
function isUsable(database: Database, collection: string, { key }: IndexDescription): Promise<boolean> {
  return database.readLatest((options) =>
    database.reads
      .collection(collection)
      .findOne({}, { ...options, hint: key, projection: { _id: 1 } })
      .then(
        () => true,
        (error: unknown) => (isBadHint(error) ? false : Promise.reject(error)),
      ),
  );
}

async function missingOf(database: Database, { name, indexes }: Schema): Promise<IndexDescription[]> {
  const missing: IndexDescription[] = [];
  for (const index of indexes) if (!(await isUsable(database, name, index))) missing.push(index);
  return missing;
}

/** Writes nothing unless an index is missing. Then it waits for the build, however long that takes. */
export async function ensureIndexes(
  database: Database,
  schemas: readonly Schema[],
  collections: readonly string[],
  progress: Progress,
): Promise<void> {
  for (const schema of schemas) {
    const { name } = schema;
    const isNew = !collections.includes(name);
    const missing = isNew ? [...schema.indexes] : await missingOf(database, schema);
    if (missing.length === 0) continue;

    const what = `the missing indexes of the MongoDB collection "${name}"`;
    if (!isNew) progress(`Building ${what}. The start waits for them.`);
    const reports = setInterval(
      () => progress(`Still building ${what}. That needs a majority of the members to be up.`),
      REPORT_EVERY_MS,
    );
    // By default the build waits for every member, and so for ever while one is down.
    const commitQuorum = database.view.isReplicaSet ? 'majority' : undefined;
    await database
      .writeWithoutTimeout((db) => db.collection(name).createIndexes(missing, { commitQuorum }))
      .finally(() => clearInterval(reports));
  }
}
