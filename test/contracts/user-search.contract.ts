import fc from 'fast-check';
import { compareText, fold } from '../../domain/text.ts';
import type { AccountQuery } from '../../domain/users/user-repository.ts';
import { type Contract, expectPages } from './contract.ts';
import { ALL, AWKWARD, anAccount, BROKEN, LOOKALIKES } from './records.ts';

export const userSearchContract: Contract = (store) => {
  const search = (keyword: string, query: Partial<AccountQuery> = {}) =>
    store().users.search({ keyword, includeDisabled: false, ...ALL, ...query });
  const found = async (keyword: string, query: Partial<AccountQuery> = {}) =>
    (await search(keyword, query)).items.map(({ userId }) => userId);

  test('matches any part of the id, name or email, folded', async () => {
    await store().users.insert([
      anAccount('Ada', { name: 'Countess Lovelace', email: 'engine@Example.org' }),
      anAccount('wei', { name: '欧阳𠮷伟' }),
    ]);
    for (const keyword of ['ADA', 'd', 'ss L', 'ß', 'ＬＯＶＥ', 'ce', '@example.', 'engine@example.org']) {
      expect([keyword, await found(keyword)]).toEqual([keyword, ['Ada']]);
    }
    for (const keyword of ['欧', '伟', '𠮷', '欧阳', '𠮷伟', '阳𠮷伟']) {
      expect([keyword, await found(keyword)]).toEqual([keyword, ['wei']]);
    }
    expect(await found('欧伟')).toEqual([]);
  });

  test('never matches across two fields, or from scattered pieces', async () => {
    await store().users.insert([anAccount('abc', { name: 'bcd', email: 'x@y' })]);
    for (const keyword of ['cb', 'c b', 'c\nb', 'abcbcd', 'abcd', 'dx', 'ya']) expect(await found(keyword)).toEqual([]);
  });

  test('takes every character literally', async () => {
    const names = [...AWKWARD, ...LOOKALIKES, 'aXb', 'plain'];
    await store().users.insert(names.map((name) => anAccount(name)));
    for (const keyword of [...AWKWARD, '*', '.', '$', ' ', 'OR', '""', 'NEAR(', '\\d']) {
      const expected = names.filter((name) => fold(name).includes(fold(keyword)));
      expect([keyword, (await found(keyword)).sort()]).toEqual([keyword, expected.sort()]);
    }
    for (const keyword of BROKEN) expect(await found(keyword)).toEqual([]);
  });

  test('pages in the order of the folded id, by code point', async () => {
    const inOrder = ['10', '9', 'a', 'B', 'c', '张', '\ufffd', '𠮷'].map((id) => anAccount(id, { name: 'Same' }));
    for (const account of inOrder.toReversed()) await store().users.insert([account]);
    await expectPages((page) => search('', page), inOrder);
    await expectPages((page) => search('same', page), inOrder);
  });

  test.each(['', 'user'])('leaves out the disabled and the sources named, with the keyword %j', async (keyword) => {
    await store().users.insert([
      anAccount('user1', { enabled: false }),
      anAccount('user2', { source: 'ldap' }),
      anAccount('user3'),
    ]);
    expect(await found(keyword)).toEqual(['user2', 'user3']);
    expect(await found(keyword, { includeDisabled: true, exceptSources: [] })).toEqual(['user1', 'user2', 'user3']);
    expect(await found(keyword, { exceptSources: ['ldap', 'cas'], limit: 1 })).toEqual(['user3']);
  });

  test('follows a change of name and email', async () => {
    const ada = anAccount('ada', { name: 'Byron', email: 'old@here' });
    await store().users.insert([ada]);
    await store().users.update({ ...ada, name: 'Lovelace', email: null, version: 1 });
    expect([await found('byron'), await found('old@'), await found('love')]).toEqual([[], [], ['ada']]);
  });

  test('agrees with a plain filter on random text', async () => {
    const text = (maxLength: number) => fc.string({ unit: fc.constantFrom(...'aB. "张𠮷'), minLength: 1, maxLength });
    const people = fc.sample(fc.tuple(text(6), text(9)), { seed: 1, numRuns: 80 });
    const stored = await store().users.insert(people.map(([id, name]) => anAccount(id, { name })));
    const inOrder = stored.sort((a, b) => compareText(fold(a.userId), fold(b.userId)));
    for (const keyword of fc.sample(text(5), { seed: 2, numRuns: 80 })) {
      const has = (field: string | null) => fold(field ?? '').includes(fold(keyword));
      expect((await search(keyword)).items).toEqual(inOrder.filter(({ userId, name }) => has(userId) || has(name)));
    }
  });
};
