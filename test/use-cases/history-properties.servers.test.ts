import { randomUUID } from 'node:crypto';
import { ownFolder } from '../support/for-this-test.ts';
import { assertPastEqualsThen } from '../support/history-property.ts';
import { assertPeriodIsUnion } from '../support/period-property.ts';

// More runs than `npm test` has time for.

test(
  'each answer about the past equals the one that was given then, also after a restore',
  () => assertPastEqualsThen(() => 'memory:', { seed: 20, numRuns: 40 }),
  120_000,
);

test('and so on SQLite', async () => {
  const folder = await ownFolder();
  await assertPastEqualsThen(() => `sqlite:${folder}/${randomUUID()}.db`, { seed: 21, numRuns: 5 });
}, 120_000);

describe("a period's report is the union of the reports on its instants", () => {
  test('in memory', () => assertPeriodIsUnion(() => 'memory:', { seed: 90, numRuns: 40 }), 120_000);

  test('on SQLite', async () => {
    const folder = await ownFolder();
    await assertPeriodIsUnion(() => `sqlite:${folder}/${randomUUID()}.db`, { seed: 48, numRuns: 8 });
  }, 120_000);
});
