import { type Contract, expectOneWinner } from './contract.ts';
import { AWKWARD, BROKEN, NOW } from './records.ts';

const FLOW = { secretHash: 'hash', data: [...AWKWARD, ...BROKEN].join(), expiresAt: NOW + 1 };

export const flowsContract: Contract = (store) => {
  const flows = () => store().flows;

  test('a hash goes in once, and keeps its first data', async () => {
    await expectOneWinner(() => flows().insert(FLOW));
    expect(await flows().insert({ ...FLOW, data: 'other' })).toBe(false);
    expect(await flows().take('other', NOW)).toBeNull();
    expect(await flows().take('hash', NOW)).toEqual(FLOW);
  });

  test('of several takers, one gets it', async () => {
    await flows().insert(FLOW);
    await expectOneWinner(() => flows().take('hash', NOW));
  });

  test('an expired flow cannot be taken, and is removed in time', async () => {
    await flows().insert(FLOW);
    expect(await flows().take('hash', NOW + 1)).toBeNull();
    expect(await flows().removeExpired(NOW)).toBe(0);
    expect(await flows().removeExpired(NOW + 1)).toBe(1);
    expect(await flows().insert(FLOW)).toBe(true);
  });
};
