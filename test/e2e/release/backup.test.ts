import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openTestCore } from '../../support/core.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { ownFolder, ownServer } from '../../support/running.ts';
import { FORMAT_1 } from '../transfer/stores.ts';
import { inOrder, readRecords } from './read-records.ts';
import { RELEASES } from './releases.ts';
import { openPorts, releasedFieldsOf, testLastingRecords } from './stored-data.ts';
import { testLaterLastingRecords } from './stored-since-0.2.0.ts';

async function restored(path) {
  const store = `sqlite:${join(await ownFolder(), 'store.sqlite')}`;
  const core = await openTestCore({ store, profiles: ['default'], isEmpty: true });
  await core.shell.restore({ path }).finally(core.close);
  return store;
}

describe.each(RELEASES)('a backup of $version', (release) => {
  // It was made of the SQLite store.
  const expected = release.json('sqlite.expected.json');
  const records = {
    ...expected.records,
    sessions: [],
    failures: [],
    flows: [],
    passes: [],
    chains: [],
    clientTokens: [],
  };
  // A restore notes its gap in the bookmark of history.
  records.bookmarks &&= records.bookmarks.map((it) => (it.name === 'history' ? { name: it.name } : it));

  // One restore serves all the tests, each of which gets a copy of its store.
  let bytes;
  async function copy() {
    bytes ??= readFileSync((await restored(release.path('backup.jsonl'))).replace('sqlite:', ''));
    const file = join(await ownFolder(), 'store.sqlite');
    writeFileSync(file, bytes);
    return `sqlite:${file}`;
  }
  testLastingRecords(copy, { ...expected, records });
  if (release.version !== '0.1.0') testLaterLastingRecords(copy, expected);
});

describe('backup-format-1.jsonl', () => {
  test('every line becomes a record', async () => {
    const lines = readFileSync(FORMAT_1, 'utf8')
      .trim()
      .split('\n')
      .slice(1, -1)
      .map((line) => JSON.parse(line));
    const found = await readRecords(await openPorts(await restored(FORMAT_1)), {}, 0);
    found.audit = found.audit.filter(({ kind }) => kind !== 'data.restored');
    const linesOf = (kind) => inOrder(lines.filter(([name]) => name === kind).map(([, record]) => record));
    const expected = Object.fromEntries(Object.keys(found).map((kind) => [kind, linesOf(kind)]));
    expect(releasedFieldsOf(found, expected)).toEqual(expected);
  });

  test('its user signs in and has the grant of her group', async () => {
    const ann = await (await ownServer({ store: await restored(FORMAT_1) })).client().signIn('ann', PASSWORD);
    expect(await ann.data('{ can(permission: "ViewConfig", on: { app: "$shop", env: "PRO" }) }')).toEqual({
      can: true,
    });
  });
});
