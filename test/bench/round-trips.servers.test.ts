import { tmpdir } from 'node:os';
import { startOwnMongo } from '../support/mongodb.ts';
import { countRoundTrips } from './round-trips.js';

test('a decision takes three reads of MongoDB and no write, however it is asked for', async () => {
  const mongo = await startOwnMongo();
  const counts = await countRoundTrips(mongo.port, { folder: tmpdir() }).finally(() => mongo.stop());
  expect(Object.keys(counts)).toHaveLength(5);
  expect(counts).toEqual(Object.fromEntries(Object.keys(counts).map((name) => [name, ['find', 'find', 'find']])));
}, 180_000);
