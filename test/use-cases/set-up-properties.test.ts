import { assertSetUpsConverge } from '../support/set-up-property.ts';

test(
  'one file and then another end as the second alone does, and a plan tells the real difference',
  () => assertSetUpsConverge(() => 'memory:', { seed: 28, numRuns: 4 }),
  120_000,
);
