// Opening a missing SQLite file creates it. A command that then writes nothing should leave no empty store behind.
import { existsSync, rmdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { badInput } from '../../domain/errors.ts';
import { kindsInUse } from '../../domain/transfer/backup.ts';
import type { Core } from '../container/container.ts';
import { sqliteFileOf } from '../container/stores.ts';
import { type StoreFlags, settingsOf, withCore } from './options.ts';

/** The path and those of its folders that are not there, innermost first. */
const missingParts = (path: string): string[] =>
  existsSync(path) || dirname(path) === path ? [] : [path, ...missingParts(dirname(path))];

function remove(file: string, folders: readonly string[]): void {
  // The last connection to close takes the write-ahead log away, so one that is still there is another process's.
  if (existsSync(`${file}-wal`)) return;
  try {
    rmSync(file);
    for (const folder of folders) rmdirSync(folder);
  } catch {
    // Something else has been put in the folder. The command's own outcome is what matters.
  }
}

/** As `withCore`, but a SQLite file that was not there before stays only if it has records. */
export async function withStore<T>(flags: StoreFlags, work: (core: Core) => Promise<T>): Promise<T> {
  const path = sqliteFileOf(settingsOf(flags).store);
  const [file, ...folders] = path ? missingParts(path) : [];
  if (!file) return withCore(flags, work);
  let isEmpty = false;
  return withCore(flags, (core) =>
    work(core).finally(async () => {
      isEmpty = await kindsInUse(core.deps.store).then(
        (kinds) => kinds.length === 0,
        () => false,
      );
    }),
  ).finally(() => isEmpty && remove(file, folders));
}

/** For a command that only reads. Returns the SQLite file, or null for another store. */
export function requireStoreFile(flags: StoreFlags): string | null {
  const file = sqliteFileOf(settingsOf(flags).store);
  if (!file || existsSync(file)) return file;
  throw badInput(`The store ${file} does not exist. Run this in the server's folder, or give --store.`);
}
