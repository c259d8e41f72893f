import { chmodSync, closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Database } from 'better-sqlite3';
import { type GatehouseError, unavailable } from '../../../domain/errors.ts';
import { OperatorError } from '../../../domain/operator-error.ts';
import { newerFormat } from '../format.ts';
import { ensureMentions } from './audit-mentions.ts';
import { Connection, codeOf, PAGE_CACHE_KIB } from './connection.ts';
import { ensureTables } from './declared.ts';
import { Sqlite } from './driver.js';
import { MIGRATIONS } from './migrations.ts';

/** "Gate" in ASCII, in the file's header. */
const APPLICATION_ID = 0x47617465;
const OWNER_ONLY = 0o600;
const WAL_LIMIT_BYTES = 64 * 1024 * 1024;

const notOurs = (path: string): GatehouseError =>
  new OperatorError(`${path} is not a Gatehouse database. Name another file in GATEHOUSE_STORE.`, {
    code: 'UNSUPPORTED',
  });

function openOrCreate(path: string): Database {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    try {
      // Only a new file is opened here: closing one that is in use would drop this process's locks on it.
      closeSync(openSync(path, 'wx', OWNER_ONLY));
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
    // No time-out, because SQLite would wait by blocking the event loop.
    return new Sqlite(path, { timeout: 0 });
  } catch (error) {
    throw unavailable(`The store ${path} can not be opened (${codeOf(error)}).`, error);
  }
}

/** 0 for an empty file. */
function formatVersion(database: Database, path: string): number {
  let header: { id: number; version: number; objects: number };
  try {
    header = database
      .prepare(
        `SELECT application_id AS id, user_version AS version, (SELECT count(*) FROM sqlite_schema) AS objects
         FROM pragma_application_id, pragma_user_version`,
      )
      .get() as typeof header;
  } catch (error) {
    throw codeOf(error) === 'SQLITE_NOTADB' ? notOurs(path) : error;
  }
  const { id, version, objects } = header;
  if (id === 0 && version === 0 && objects === 0) return 0;
  if (id !== APPLICATION_ID) throw notOurs(path);
  if (version > MIGRATIONS.length) throw newerFormat(`The store ${path}`, version, MIGRATIONS.length);
  return version;
}

function configure(database: Database): void {
  database.pragma('journal_mode = WAL');
  database.pragma('synchronous = FULL');
  // On macOS a plain fsync stops at the drive's cache.
  database.pragma('fullfsync = ON');
  database.pragma('temp_store = MEMORY');
  database.pragma(`cache_size = -${PAGE_CACHE_KIB.serving}`);
  database.pragma(`journal_size_limit = ${WAL_LIMIT_BYTES}`);
}

function migrate(database: Database, path: string): void {
  // Read again under the lock: another process may have been first.
  for (const migration of MIGRATIONS.slice(formatVersion(database, path))) database.exec(migration);
  database.pragma(`application_id = ${APPLICATION_ID}`);
  database.pragma(`user_version = ${MIGRATIONS.length}`);
}

/** Opens the file at the current format version. A file that it refuses is left as it was. */
export async function openFile(path: string, isBulk: boolean): Promise<Connection> {
  const database = openOrCreate(path);
  try {
    const db = new Connection(database, isBulk);
    const version = await db.read(() => formatVersion(database, path));
    // The empty file may have been made by hand. SQLite gives its -wal and -shm files the same mode.
    if (version === 0) chmodSync(path, OWNER_ONLY);
    await db.read(() => configure(database));
    if (version < MIGRATIONS.length) await db.write(() => migrate(database, path));
    await ensureTables(db);
    await ensureMentions(db);
    return db;
  } catch (error) {
    database.close();
    throw error;
  }
}
