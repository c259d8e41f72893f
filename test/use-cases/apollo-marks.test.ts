import { Remarks } from '../../application/transfer/apollo/job.ts';
import { LeaversGifts, MAX_REFUSED_SPANS } from '../../application/transfer/apollo/leavers-gifts.ts';
import { People } from '../../application/transfer/apollo-sync/people.ts';
import { MAX_SHUT_OUT, planUsers } from '../../application/transfer/apollo-sync/users.ts';

test('however many roles a leaver gives, the marks stay small, and the next run still refuses each', () => {
  const gifts = Array.from({ length: MAX_REFUSED_SPANS + 52 }, (_, i) => ({
    id: 2_000_000_000 + i,
    holderKey: 'bob',
    roleName: `ModifyNamespace+shop+${i}`,
    giver: { name: 'root', key: 'root', isPerson: true },
    at: 0,
    isLive: true,
  }));
  const honest = [gifts[7], gifts.at(-1)];
  const facts = { isNewApp: () => false, giverHasLeft: (gift) => !honest.includes(gift), hasOwnRight: () => false };
  const earlier = new LeaversGifts(gifts, { ...facts, earlier: [], isNew: () => true }).standing();
  expect(earlier.length).toBe(MAX_REFUSED_SPANS);
  expect(JSON.stringify(earlier).length).toBeLessThan(2_500_000);
  const next = new LeaversGifts(gifts, { ...facts, earlier, isNew: () => false });
  expect(gifts.filter(({ id }) => !next.has(id))).toEqual(honest);
});

test('past the limit, every leaver is still disabled in Users, and the newest are remembered', async () => {
  const people = new People();
  people.barred.add('gone');
  async function* rows() {
    const row = { name: 'gone', key: 'gone', enabled: true, hasPassword: false };
    yield Array.from({ length: MAX_SHUT_OUT + 1 }, (_, id) => ({ id, ...row }));
  }
  const { disable, shutOut } = await planUsers(rows(), people, null, new Set(), [], new Remarks());
  expect([disable.length, shutOut.length, shutOut[0]]).toEqual([MAX_SHUT_OUT + 1, MAX_SHUT_OUT, 1]);
});
