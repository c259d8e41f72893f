import { randomUUID } from 'node:crypto';
import { ownFolder } from '../../support/for-this-test.ts';
import { startMongo } from '../../support/mongodb.ts';
import { assertSetUpsConverge } from '../../support/set-up-property.ts';

test(
  'one file and then another end as the second alone does, in more runs than `npm test` has time for',
  () => assertSetUpsConverge(() => 'memory:', { seed: 1, numRuns: 30 }),
  240_000,
);

test('and so on SQLite', async () => {
  const folder = await ownFolder();
  await assertSetUpsConverge(() => `sqlite:${folder}/${randomUUID()}.db`, { seed: 2, numRuns: 8 });
}, 240_000);

test('and on MongoDB', async () => {
  const mongo = await startMongo();
  try {
    await assertSetUpsConverge(() => mongo.url(), { seed: 3, numRuns: 2 });
  } finally {
    await mongo.stop();
  }
}, 240_000);
