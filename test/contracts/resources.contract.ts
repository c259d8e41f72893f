import { fold } from '../../domain/text.ts';
import { type Contract, collectionContract, expectOneWinner, expectPages, expectSameMembers } from './contract.ts';
import { ALL, AWKWARD, aResource, BROKEN, LOOKALIKES } from './records.ts';

export const resourcesContract: Contract = (store) => {
  const resources = () => store().resources;

  collectionContract(resources, {
    make: () => aResource(),
    unusual: () => [aResource(), ...AWKWARD.map((text) => aResource(text, { owner: text, pendingFor: text }))],
    rivals: { 'dimension and value': ({ value }) => aResource(value, { owner: 'rival' }) },
  });

  test('the value is exact, within its dimension', async () => {
    const all = [aResource('shop'), aResource('Shop'), aResource('shop', { dimension: 'project' })];
    expect(await resources().insert(all)).toEqual(all);
    await expectOneWinner(() => resources().remove('app', 'shop'));
    expect(await resources().find('app', 'shop')).toBeNull();
    expect(await resources().find('app', 'Shop')).toEqual(all[1]);
    expect(await resources().find('project', 'shop')).toEqual(all[2]);
  });

  test('search folds the keyword, and pages in the order of the exact value', async () => {
    const shops = ['B-SHOP', 'a-shop', 'shop!', 'shop"', 'shop#', '\ufffdshop', '𠮷shop'].map((v) => aResource(v));
    const blog = aResource('0-blog');
    await resources().insert([...shops.toReversed(), blog, aResource('shop', { dimension: 'project' })]);
    await expectPages((page) => resources().search('app', 'Shop', page), shops);
    await expectPages((page) => resources().search('app', '', page), [blog, ...shops]);
  });

  test('takes every character literally', async () => {
    const all = [...AWKWARD, ...LOOKALIKES, 'aXb'].map((value) => aResource(value));
    await resources().insert(all);
    for (const text of AWKWARD) {
      const expected = all.filter(({ value }) => fold(value).includes(fold(text)));
      expectSameMembers((await resources().search('app', text, ALL)).items, expected);
    }
    for (const text of BROKEN) {
      expect((await resources().search('app', text, ALL)).items).toEqual([]);
      expect(await resources().find('app', text)).toBeNull();
    }
  });

  test('complete clears the pending owner, and creates nothing', async () => {
    const shop = aResource('shop', { pendingFor: 'uid' });
    await resources().insert([shop]);
    await resources().complete('app', 'shop');
    await resources().complete('app', 'gone');
    expect(await resources().find('app', 'shop')).toEqual({ ...shop, pendingFor: null });
    expect(await resources().find('app', 'gone')).toBeNull();
  });
};
