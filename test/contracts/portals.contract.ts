import { hostKeyOf } from '../../domain/portals/address.ts';
import { type Contract, expectOneWinner, expectSameMembers } from './contract.ts';
import { namedContract } from './named.contract.ts';
import { aPortal } from './records.ts';
import { unchangingContract } from './unchanging.contract.ts';

const at = (url: string) => aPortal(undefined, { url });

export const portalsContract: Contract = (store) => {
  const portals = () => store().portals;
  namedContract(portals, aPortal, (text) => aPortal(text, { areas: [{ name: text, paths: [text], isPublic: true }] }));

  test('finds those of one host and port, whatever their scheme', async () => {
    const [root, below, other] = [at('https://a.test'), at('http://a.test/wiki'), at('https://a.test:8443')];
    await portals().insert([root, below, other]);
    expectSameMembers(await portals().findByHost('a.test'), [root, below]);
    expect(await portals().findByHost('a.test:8443')).toEqual([other]);
    expect(await portals().findByHost('b.test')).toEqual([]);
  });

  test('an address belongs to one portal, in any spelling', async () => {
    await expectOneWinner(
      async (i) => (await portals().insert([at(i % 2 ? 'https://a.test/x' : 'http://a.test/X')])).length,
    );
    const other = at('https://b.test');
    await portals().insert([other]);
    expect(await portals().update({ ...other, url: 'https://a.test/x', version: 1 })).toBe(false);
    expect(await portals().findByHost('b.test')).toEqual([other]);
  });

  test('several have no address, and one can gain or lose its address', async () => {
    const [first, second, third] = [at(''), at(''), at('https://a.test')];
    expect(await portals().insert([first, second, third])).toHaveLength(3);
    expect(await portals().findByHost(hostKeyOf(first))).toEqual([first]);
    const [gained, lost] = [
      { ...first, url: 'https://a.test', version: 1 },
      { ...third, url: '', version: 1 },
    ];
    expect([await portals().update(lost), await portals().update(gained)]).toEqual([true, true]);
    const found = await Promise.all(
      ['a.test', hostKeyOf(lost), hostKeyOf(first)].map((key) => portals().findByHost(key)),
    );
    expect(found).toEqual([[gained], [lost], []]);
  });

  test('an update removes the settings that it lacks', async () => {
    const bare = at('https://a.test');
    await portals().insert([{ ...bare, maxSignInMinutes: 30, policyId: 'p1', findable: true, groupFilter: ['ops'] }]);
    expect(await portals().update({ ...bare, version: 1 })).toBe(true);
    expect(await portals().findByHost('a.test')).toEqual([{ ...bare, version: 1 }]);
  });

  test('of updates of one version one wins, and the portal moves', async () => {
    const portal = at('https://a.test');
    const moved = { ...portal, title: 'New', url: 'https://b.test', version: 1 };
    await portals().insert([portal]);
    await expectOneWinner(() => portals().update(moved));
    expect([await portals().findByHost('a.test'), await portals().findByHost('b.test')]).toEqual([[], [moved]]);
    await portals().remove(portal.uid);
    expect(await portals().update({ ...moved, version: 2 })).toBe(false);
  });
};

export const passesContract = unchangingContract((store) => store.passes, {
  sessionHash: 'b',
  portalUid: 'c',
  portalUrl: 'https://a.test',
});
