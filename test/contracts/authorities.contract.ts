import { type Contract, expectOneWinner } from './contract.ts';
import { ALL, anAccount } from './records.ts';
import { NOBODY } from './users.contract.ts';

export const authoritiesContract: Contract = (store) => {
  const ada = anAccount('ada');
  const held = async () => (await store().users.findByUid(ada.uid))?.authorities;
  beforeEach(() => store().users.insert([ada]));

  test('of concurrent grants or revocations of one authority, one counts', async () => {
    await expectOneWinner(() => store().authorities.grant(ada.uid, 'A'));
    expect(await held()).toEqual(['A', 'ROLE_user']);
    await expectOneWinner(() => store().authorities.revoke(ada.uid, 'A'));
    expect(await held()).toEqual(['ROLE_user']);
  });

  test('concurrent changes do not lose each other, and read back sorted', async () => {
    await Promise.all([
      ...['z', 'a.b', 'B'].map((authority) => store().authorities.grant(ada.uid, authority)),
      store().users.update({ ...ada, name: 'Ada', version: 1 }),
    ]);
    const expected = { ...ada, name: 'Ada', version: 1, authorities: ['B', 'ROLE_user', 'a.b', 'z'] };
    expect(await store().users.findByUid(ada.uid)).toEqual(expected);
  });

  test('an account that is gone stays gone', async () => {
    expect(await store().authorities.grant('gone', 'A')).toBe(false);
    expect(await store().authorities.revoke('gone', 'ROLE_user')).toBe(false);
    expect(await store().users.findByUid('gone')).toBeNull();
  });

  test('audiences follow', async () => {
    const count = async () => (await store().users.among({ ...NOBODY, authorities: ['A'] }, ALL)).items.length;
    await store().authorities.grant(ada.uid, 'A');
    expect(await count()).toBe(1);
    await store().authorities.revoke(ada.uid, 'ROLE_user');
    expect(await count()).toBe(0);
  });
};
