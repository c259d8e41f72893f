import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { ownFolder } from '../../support/running.ts';
import { RELEASES } from './releases.ts';
import { testLastingRecords, testPassingRecords } from './stored-data.ts';
import { testLaterLastingRecords, testLaterPassingRecords } from './stored-since-0.2.0.ts';

describe.each(RELEASES)('a SQLite store of $version', (release) => {
  async function copy() {
    const file = join(await ownFolder(), 'store.sqlite');
    copyFileSync(release.path('store.sqlite'), file);
    return `sqlite:${file}`;
  }
  const expected = release.json('sqlite.expected.json');
  testLastingRecords(copy, expected);
  testPassingRecords(copy, expected);
  if (release.version === '0.1.0') return;
  testLaterLastingRecords(copy, expected);
  testLaterPassingRecords(copy, expected);
});
