import { CHAINS_AT_ONCE, ENDED } from '../../domain/provider/chain.ts';
import { type Contract, collectionContract, expectOneWinner, expectSameMembers } from './contract.ts';
import { aChain, NOW, times } from './records.ts';
import { unchangingContract } from './unchanging.contract.ts';

export const chainsContract: Contract = (store) => {
  const chains = () => store().chains;

  test('are found by id and by person, until they are removed or swept away', async () => {
    const [a, b, other] = [aChain(), aChain({ expiresAt: NOW + 1 }), aChain({ userUid: 'other' })];
    for (const chain of [a, b, other]) await chains().insert(chain);
    expect([await chains().findById(a.id), await chains().findById('x')]).toEqual([a, null]);
    expectSameMembers(await chains().listByUser(a.userUid), [a, b]);
    const next = { sessionId: 'new', sessionHash: 'new', sessionEpoch: 1, expiresAt: NOW + 9000 };
    await chains().moveTo(next, [a.id, 'x']);
    expectSameMembers(await chains().listByUser(a.userUid), [{ ...a, ...next }, b]);
    await chains().remove([a.id, 'x']);
    expect([await chains().removeExpired(NOW), await chains().removeExpired(NOW + 1)]).toEqual([0, 1]);
    expect([await chains().listByUser(a.userUid), await chains().findById(other.id)]).toEqual([[], other]);
  });

  test("a person's are counted up to a bound, and scanned in batches while some are removed", async () => {
    const own = times(CHAINS_AT_ONCE + 2, () => aChain());
    await Promise.all([...own, aChain({ userUid: 'other' })].map((chain) => chains().insert(chain)));
    const counts = [chains().countByUser('user', 7), chains().countByUser('user', 9000), chains().countByUser('x', 7)];
    expect(await Promise.all(counts)).toEqual([7, own.length, 0]);
    const batches = [];
    for await (const batch of chains().scanByUser('user')) {
      batches.push(batch);
      await chains().remove(batch.slice(1).map(({ id }) => id));
    }
    expect(batches.map(({ length }) => length)).toEqual([CHAINS_AT_ONCE, 2]);
    expectSameMembers(batches.flat(), own);
  });

  test('of those who begin one, one wins and sets its expiry', async () => {
    const chain = aChain();
    await chains().insert(chain);
    await expectOneWinner(() => chains().begin(chain.id, NOW + 9000));
    expect([await chains().begin(chain.id, NOW), await chains().removeExpired(NOW + 8000)]).toEqual([false, 0]);
    expect(await chains().findById(chain.id)).toEqual({ ...chain, turn: 1, expiresAt: NOW + 9000 });
  });

  test('of those who advance from one turn one wins, and none once it has ended', async () => {
    const chain = aChain();
    await chains().insert(chain);
    await expectOneWinner(() => chains().advance(chain.id, 0));
    expect(await chains().findById(chain.id)).toEqual({ ...chain, turn: 1 });
    await chains().end(chain.id);
    await chains().end('x');
    expect([await chains().advance(chain.id, 1), await chains().advance('x', 0)]).toEqual([false, false]);
    expect(await chains().findById(chain.id)).toEqual({ ...chain, turn: ENDED });
  });
};

export const clientTokensContract = unchangingContract((store) => store.clientTokens, {
  kind: 'code',
  chainId: 'b',
  turn: 0,
  data: '{"$a":"中"}',
});

let generations = 0;
const aKey = (generation = ++generations) => ({
  generation,
  publicKey: '{}',
  sealedPrivateKey: 'a.b',
  createdAt: NOW,
  signsFrom: NOW + 1,
});

export const keysContract: Contract = (store) => {
  const keys = () => store().keys;
  collectionContract(keys, {
    make: () => aKey(),
    unusual: () => [aKey()],
    rivals: { generation: (key) => ({ ...key, publicKey: 'other' }) },
  });

  test('lists the newest first, and removes the older ones', async () => {
    await keys().insert([9, 10, 2].map((generation) => aKey(generation)));
    expect(await keys().list()).toEqual([aKey(10), aKey(9), aKey(2)]);
    await keys().removeBefore(9);
    expect(await keys().list()).toEqual([aKey(10), aKey(9)]);
  });
};
