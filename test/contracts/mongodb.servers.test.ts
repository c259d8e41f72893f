import { Database } from '../../adapters/stores/mongodb/database.ts';
import { mongoTable } from '../../adapters/stores/mongodb/declared.ts';
import { openMongoStore } from '../../adapters/stores/mongodb/mongodb-store.ts';
import { forThisTest } from '../support/for-this-test.ts';
import { type Mongo, startMongo } from '../support/mongodb.ts';
import { describeEveryKind } from './declared.contract.ts';
import { describeEveryPort } from './every-port.ts';
import { NOW, times } from './records.ts';

let mongo: Mongo;
beforeAll(async () => {
  mongo = await startMongo();
});
afterAll(() => mongo.stop());

describeEveryPort(() => openMongoStore(mongo.url(), { timeoutMs: 20_000 }));
describeEveryKind(async (kind) => {
  const database = forThisTest(new Database(mongo.url(), 20_000, false));
  await database.connect();
  return mongoTable(database, kind);
});

test('two instances that change one record at once lose none of their changes', async () => {
  const url = mongo.url();
  const open = async () => forThisTest(await openMongoStore(url, { timeoutMs: 20_000 }));
  const stores = [await open(), await open()];
  const count = async ({ hourlyCounts }) => {
    const counts = [];
    for (let i = 0; i < 20; i++) counts.push((await hourlyCounts.add('a', NOW)).count);
    return counts;
  };
  const counts = (await Promise.all(stores.map(count))).flat();
  expect(counts.sort((a, b) => a - b)).toEqual(times(40, (i) => i + 1));
});
