import { DAY_MS } from '../../domain/durations.ts';
import { endOfDay } from '../../domain/usage/last-use.ts';
import type { Contract } from './contract.ts';
import { NOW } from './records.ts';

const MIDNIGHT = endOfDay(NOW);

export const usesContract: Contract = (store) => {
  test('a time moves only on to a later day, whoever writes first', async () => {
    const { uses } = store();
    const advance = (at) => uses.advance([['grant user:ann', at]]);
    await Promise.all([advance(MIDNIGHT - DAY_MS), advance(MIDNIGHT), advance(MIDNIGHT - 1)]);
    await advance(MIDNIGHT + DAY_MS - 1);
    expect([...(await uses.timesOf(['none', 'grant user:ann']))]).toEqual([['grant user:ann', MIDNIGHT]]);
  });
};
