import { startMongo } from '../../support/mongodb.ts';
import { dumpDatabase, loadDatabase } from './mongodb-dump.ts';
import { RELEASES } from './releases.ts';
import { testLastingRecords, testPassingRecords } from './stored-data.ts';
import { testLaterLastingRecords, testLaterPassingRecords } from './stored-since-0.2.0.ts';

let mongo;

beforeAll(async () => {
  mongo = await startMongo();
});
afterAll(() => mongo.stop());

describe.each(RELEASES)('a MongoDB database of $version', (release) => {
  const dump = release.json('mongodb.dump.json');
  async function copy() {
    const url = mongo.url();
    await loadDatabase(url, dump);
    return url;
  }

  test('the copy has the indexes and the BSON types of the original', async () => {
    expect(await dumpDatabase(await copy())).toEqual(dump);
  });

  const expected = release.json('mongodb.expected.json');
  testLastingRecords(copy, expected);
  testPassingRecords(copy, expected);
  if (release.version === '0.1.0') return;
  testLaterLastingRecords(copy, expected);
  testLaterPassingRecords(copy, expected);
});
