import { subjectKey } from '../../domain/subject.ts';
import { type Contract, collectionContract, expectOneWinner, scanned } from './contract.ts';
import { AWKWARD, aSubject, aToken, NOW, times } from './records.ts';

export const tokensContract: Contract = (store) => {
  const tokens = () => store().tokens;

  collectionContract(tokens, {
    make: () => aToken(),
    unusual: () => [
      aToken({ needsRotation: true, lastUsedAt: NOW, expiresAt: 8.64e15 }),
      aToken({ narrowing: { permissions: [], scope: {} } }),
      aToken({ narrowing: { permissions: null, scope: {} } }),
      ...AWKWARD.map((text) => aToken({ name: text, narrowing: { permissions: [text], scope: { [text]: text } } })),
    ],
    rivals: { id: ({ id }) => aToken({ id }), secretHash: ({ secretHash }) => aToken({ secretHash }) },
  });

  test('finds by id, hash and owner, expired or not', async () => {
    const owner = aSubject();
    const owned = times(3, () => aToken({ owner, expiresAt: 1 }));
    await tokens().insert([...owned.toReversed(), aToken({ owner: { ...owner, kind: 'service' } })]);
    expect(await tokens().listByOwner(subjectKey(owner))).toEqual(owned);
    for (const token of owned) {
      expect(await tokens().findById(token.id)).toEqual(token);
      expect(await tokens().findByHash(token.secretHash)).toEqual(token);
      expect(await tokens().findByHash(token.id)).toBeNull();
    }
  });

  test('of concurrent rotations one wins, and the old secret is dead', async () => {
    const token = aToken({ needsRotation: true });
    await tokens().insert([token]);
    await expectOneWinner(() => tokens().rotate(token.id, token.secretHash, { secretHash: 'new', hint: '$new' }));
    expect(await tokens().findByHash(token.secretHash)).toBeNull();
    expect(await tokens().findByHash('new')).toEqual({
      ...token,
      secretHash: 'new',
      hint: '$new',
      needsRotation: false,
    });
  });

  test('a rotation replaces the maker, also by nobody', async () => {
    const token = aToken({ madeBy: aSubject() });
    await tokens().insert([token]);
    for (const [i, madeBy] of [aSubject(), null].entries()) {
      await tokens().rotate(token.id, i ? 'new0' : token.secretHash, { secretHash: `new${i}`, hint: 'hint', madeBy });
      expect((await tokens().findById(token.id)).madeBy).toEqual(madeBy);
    }
  });

  test('touch records the use, and nothing brings back a removed token', async () => {
    const token = aToken();
    await tokens().insert([token]);
    await tokens().touch(token.id, NOW + 5);
    expect(await tokens().findById(token.id)).toEqual({ ...token, lastUsedAt: NOW + 5 });
    expect(await tokens().remove([])).toBe(0);
    expect(await tokens().remove([token.id, token.id, 'gone'])).toBe(1);
    await tokens().touch(token.id, NOW + 6);
    expect(await tokens().rotate(token.id, token.secretHash, { secretHash: 'new', hint: 'hint' })).toBe(false);
    expect(await scanned(tokens())).toEqual([]);
  });

  test('removes what has expired, up to and including now', async () => {
    const live = aToken({ expiresAt: NOW + 1 });
    await tokens().insert([live, aToken({ expiresAt: NOW })]);
    expect(await tokens().removeExpired(NOW)).toBe(1);
    expect(await scanned(tokens())).toEqual([live]);
  });
};
