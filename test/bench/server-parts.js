// The parts that need a server from .ci/install-servers, and so run only when named.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { startMongod } from './mongod.js';
import { number } from './report.js';
import { countRoundTrips } from './round-trips.js';

/** Their time is SQLite's, for a million inserts. */
const UNTIMED = ['import apollo', 'restore'];

export async function roundTripRows({ options }) {
  const mongo = await startMongod(mkdtempSync(join(options.folder, 'round-trips-')));
  const counts = await countRoundTrips(mongo.port, options).finally(() => mongo.stop());
  return Object.entries(counts).map(([name, { length }]) => ({
    what: `MongoDB round trips: ${name}`,
    figure: `${length}`,
    target: 'at most 3',
    isMet: length <= 3,
  }));
}

export async function transferRows() {
  const results = await (await import('./transfer.js')).measureTransfer();
  return results.slice(results.length / 2).map(({ command, users, grants, seconds, peakMb }, i) => ({
    what: `\`${command}\`: ${number(users)} users, ${number(grants)} grants`,
    figure: `${number(seconds)} s, ${number(peakMb)} MB; a tenth takes ${number(results[i].seconds)} s`,
    target: UNTIMED.includes(command) ? 'under 400 MB' : 'about a minute (66 s), under 400 MB',
    isMet: (UNTIMED.includes(command) || seconds <= 66) && peakMb < 400,
  }));
}
