// JavaScript, because a worker thread loads this file as it is, from the sources as well as from the build.
import { Sqlite } from './driver.js';

/**
 * @param {{ path: string, sql: string, values: unknown[], lockTimeoutMs: number }} task
 * @returns {{ column: unknown[] } | { code: unknown, message: string }}
 */
export default function readColumn({ path, sql, values, lockTimeoutMs }) {
  let database;
  try {
    database = new Sqlite(path, { readonly: true, timeout: lockTimeoutMs });
    database.function('in_time', () => 1);
    return { column: database.prepare(sql).pluck().all(values) };
  } catch (error) {
    // SQLite's errors lose their code on the way to another thread.
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
    return { code, message };
  } finally {
    database?.close();
  }
}
