import { tmpdir } from 'node:os';
import { startOwnMongo } from '../support/mongodb.ts';
import { countRoundTrips } from './round-trips.js';

test('a repeated decision takes one read of MongoDB and no write, or three with Basic, however it is asked for', async () => {
  const mongo = await startOwnMongo();
  const counts = await countRoundTrips(mongo.port, { folder: tmpdir() }).finally(() => mongo.stop());
  expect(Object.keys(counts)).toHaveLength(5);
  expect(counts).toEqual(
    Object.fromEntries(
      Object.keys(counts).map((name) => [name, name.includes('Basic') ? ['find', 'find', 'find'] : ['find']]),
    ),
  );
}, 180_000);
