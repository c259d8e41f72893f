import type { Db } from 'mongodb';
import { unsupported } from '../../../domain/errors.ts';
import { newerFormat } from '../format.ts';
import { isDuplicate } from './errors.ts';
import type { Schema } from './records.ts';

const FORMAT_VERSION = 1;

const markerIn = (db: Db) => db.collection<{ _id: string; version: number }>('gatehouse');

export async function formatVersion(db: Db): Promise<number | undefined> {
  return (await markerIn(db).findOne({ _id: 'format' }))?.version;
}

async function claim(db: Db, schemas: readonly Schema[]): Promise<void> {
  const existing = await db.listCollections({}, { nameOnly: true }).toArray();
  const clash = existing.find(({ name }) => schemas.some((schema) => schema.name === name));
  // An instance that starts at the same moment writes the version before it makes any other collection.
  if (clash && (await formatVersion(db)) === undefined) {
    throw unsupported(
      `The MongoDB database ${db.databaseName} is not a Gatehouse database, and already has a collection "${clash.name}". Name another in GATEHOUSE_STORE.`,
    );
  }
  try {
    await markerIn(db).insertOne({ _id: 'format', version: FORMAT_VERSION });
  } catch (error) {
    if (!isDuplicate(error)) throw error;
  }
}

/** Records or checks the format version, then makes any index that is missing. Instances may run it at once. */
export async function prepare(db: Db, schemas: readonly Schema[]): Promise<void> {
  if ((await formatVersion(db)) === undefined) await claim(db, schemas);
  const version = (await formatVersion(db)) ?? FORMAT_VERSION;
  if (version > FORMAT_VERSION) throw newerFormat(`The MongoDB database ${db.databaseName}`, version, FORMAT_VERSION);
  for (const { name, indexes } of schemas) await db.collection(name).createIndexes([...indexes]);
}
