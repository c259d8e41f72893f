import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { openTestCore } from '../../support/core.ts';
import { startMongo } from '../../support/mongodb.ts';
import { atEnd, ownFolder } from '../../support/running.ts';
import { startMariaDb } from '../transfer/mariadb.js';
import { loadDatabase } from './mongodb-dump.ts';
import { RELEASES } from './releases.ts';

let mariadb;
let mongo;

beforeAll(async () => {
  mongo = await startMongo();
  mariadb = await startMariaDb();
}, 180_000);
afterAll(() => Promise.all([mariadb?.stop(), mongo?.stop()]));

async function coreOn(store) {
  const core = await openTestCore({ store, isEmpty: true });
  atEnd(core.close);
  return core;
}

const OPENERS = {
  async SQLite(release) {
    const file = join(await ownFolder(), 'store.sqlite');
    copyFileSync(release.path('store.sqlite'), file);
    return coreOn(`sqlite:${file}`);
  },
  async MongoDB(release) {
    const url = mongo.url();
    await loadDatabase(url, release.json('mongodb.dump.json'));
    return coreOn(url);
  },
  async backup(release) {
    const core = await coreOn('memory:');
    // As a server that was started on the empty store would have.
    await core.deps.factMigration.finished();
    await core.shell.restore({ path: release.path('backup.jsonl') });
    return core;
  },
};

describe.each(RELEASES.filter(({ version }) => version !== '0.1.0'))('the Apollo that $version imported', (release) => {
  beforeAll(() => mariadb.sql(`DROP DATABASE IF EXISTS portal; ${release.text('apollo.sql')}`));

  test.each(Object.keys(OPENERS))('%s: a second import brings back nothing that was taken away', async (format) => {
    const { shell, deps } = await OPENERS[format](release);
    // Years have passed, so this empties the audit log.
    await shell.removeExpired();
    expect(await deps.audit.count({ kind: 'grant.revoked' })).toBe(0);
    const { counts } = await shell.importApollo({ url: mariadb.url('portal') });
    expect(counts.apps).toMatchObject({ created: 0, kept: 1, leftOut: 0 });
    const masters = await deps.grants.list({ within: { app: 'billing' } }, { offset: 0, limit: 9 }, 0);
    expect(masters.items.map(({ subject }) => subject.name)).toEqual(['ap-kept']);
    expect(await deps.users.findByUserId('ap-deleted')).toBeNull();
  });
});
