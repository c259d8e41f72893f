import { type Contract, collectionContract, expectSameMembers, scanned } from './contract.ts';
import { AWKWARD, times } from './records.ts';

let count = 0;
const fact = (fields = {}): any => ({
  kind: 'secretKnown',
  about: `service:${String(count++).padStart(6, '0')}`,
  detail: 'user:1',
  firstAt: 10,
  lastAt: 20,
  ...fields,
});

export const factsContract: Contract = (store) => {
  const facts = () => store().facts;

  collectionContract(facts, {
    make: fact,
    unusual: () => AWKWARD.map((text) => fact({ about: text, detail: text })),
    rivals: { 'kind, about and detail': (it) => ({ ...it, lastAt: 99 }) },
  });

  test('noting one again keeps its first and its last time, in any order and at once', async () => {
    const first = fact();
    await facts().note([first, { ...first, firstAt: 15, lastAt: 21 }]);
    expect(await scanned(facts())).toEqual([{ ...first, lastAt: 21 }]);
    const other = fact();
    await Promise.all(times(8, (i) => facts().note([{ ...other, firstAt: i + 1, lastAt: i + 1 }])));
    expect(await facts().find(other.kind, [other.about])).toEqual([{ ...other, firstAt: 1, lastAt: 8 }]);
  });

  test('a large batch is noted whole, twice', async () => {
    const many = times(1100, () => fact());
    await facts().note(many);
    await facts().note(many.map((it) => ({ ...it, lastAt: 30 })));
    expect((await scanned(facts())).map(({ lastAt }) => lastAt)).toEqual(many.map(() => 30));
  });

  test.each(['service:a', '', ...AWKWARD])('those about %j are found by kind, and removed together', async (about) => {
    const ofKind = [fact({ about }), fact({ about, detail: 'user:2' })];
    const [otherKind, neighbour] = [fact({ about, kind: 'roleLent' }), fact({ about: `${about}x` })];
    await facts().note([...ofKind, otherKind, neighbour]);
    expectSameMembers(await facts().find('secretKnown', [about, about, 'none']), ofKind);
    expect(await facts().find('secretKnown', [])).toEqual([]);
    await facts().removeAbout(about);
    expect(await scanned(facts())).toEqual([neighbour]);
  });
};
