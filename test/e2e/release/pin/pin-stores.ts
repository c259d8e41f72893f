import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { startOwnMongo } from '../../../support/mongodb.ts';
import { tempFolder } from '../../../support/processes.ts';
import { dumpDatabase } from '../mongodb-dump.ts';
import { readRecords } from '../read-records.ts';
import { PINNED_AT, PROFILES, SETTINGS } from '../scene.ts';
import { fillStore } from './fill-store.ts';

/** Notes the first argument of each call. */
function noteCalls(port, method) {
  const noted = [];
  const original = port[method].bind(port);
  port[method] = (first, ...rest) => {
    noted.push(first);
    return original(first, ...rest);
  };
  return noted;
}

/** Fills the store, lets `keep` copy it while it is closed, and reads it back. */
async function pinStore(release, store, keep) {
  let now = PINNED_AT;
  const options = {
    settings: release.readSettings({ ...SETTINGS, store }),
    profiles: PROFILES,
    overrides: { Clock: { now: () => now++ } },
  };
  const server = await release.start(options, () => {});
  const keys = {
    failures: noteCalls(server.get('FailureCounter'), 'add'),
    flows: noteCalls(server.get('FlowRepository'), 'insert'),
  };
  const listener = await release.listen(server.http.handler, '127.0.0.1', 0);
  const credentials = await fillStore(listener.url, server.get).finally(() => listener.close().then(server.close));
  await keep();
  const core = await release.openCore(options);
  return { now, credentials, records: await readRecords(core.get, keys, now).finally(core.close) };
}

/** Writes store.sqlite and backup.jsonl into the folder, and returns the JSON files by name. */
export async function pinStores(release, folder) {
  const [scratch, mongo] = [await tempFolder(), await startOwnMongo()];
  try {
    const file = join(scratch.path, 'store.sqlite');
    const sqlite = await pinStore(release, `sqlite:${file}`, () => copyFileSync(file, join(folder, 'store.sqlite')));
    release.run(['backup', join(folder, 'backup.jsonl'), '--store', `sqlite:${file}`]);

    const url = mongo.url();
    let dump;
    const mongodb = await pinStore(release, url, async () => {
      dump = await dumpDatabase(url);
    });
    return { 'sqlite.expected.json': sqlite, 'mongodb.expected.json': mongodb, 'mongodb.dump.json': dump };
  } finally {
    await Promise.all([scratch.remove(), mongo.stop()]);
  }
}
