import { HOUR_MS } from '../../domain/durations.ts';
import type { Contract } from './contract.ts';
import { NOW } from './records.ts';

export const hourlyCountsContract: Contract = (store) => {
  test('counts within the hour of the first time, and then starts again', async () => {
    const add = (now) => store().hourlyCounts.add('a', now);
    expect(await add(NOW)).toMatchObject({ count: 1, expiresAt: NOW + HOUR_MS });
    expect(await add(NOW + HOUR_MS - 1)).toMatchObject({ count: 2, expiresAt: NOW + HOUR_MS });
    expect(await add(NOW + HOUR_MS)).toMatchObject({ count: 1, expiresAt: NOW + 2 * HOUR_MS });
    expect(await store().hourlyCounts.find('a')).toMatchObject({ count: 1, expiresAt: NOW + 2 * HOUR_MS });
  });
};
