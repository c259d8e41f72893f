// JavaScript, because the worker thread of long reads loads this file as it is.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

// Compiled for Node 24.21, better-sqlite3 12 aborts the process when a statement is garbage-collected.
// Version 13 does not, but needs Node-API 10, which Node 20 lacks. There npm leaves the optional package out.
function newestThatRuns() {
  try {
    return Number(process.versions.napi) >= 10 ? require.resolve('better-sqlite3-napi') : 'better-sqlite3';
  } catch {
    return 'better-sqlite3';
  }
}

/** @type {typeof import('better-sqlite3')} */
export const Sqlite = require(newestThatRuns());
