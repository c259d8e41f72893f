import type { Collection } from '../../domain/collection.ts';
import type { Page, PageRequest } from '../../domain/paging.ts';
import type { Store } from '../../domain/storage/store.ts';
import { times } from './records.ts';

/** Declares the tests of a port. `store` gives the running test's own empty store. */
export type Contract = (store: () => Store) => void;

export async function scanned<T>(collection: Collection<T>): Promise<T[]> {
  const records: T[] = [];
  for await (const batch of collection.scan()) records.push(...batch);
  return records;
}

export function expectSameMembers<T>(actual: readonly T[], expected: readonly T[]): void {
  expect(actual).toEqual(expect.arrayContaining([...expected]));
  expect(actual).toHaveLength(expected.length);
}

/** Checks the whole list, then each page of two, and the page past the end. */
export async function expectPages<T>(read: (page: PageRequest) => Promise<Page<T>>, expected: readonly T[]) {
  expect(await read({ offset: 0, limit: Math.max(expected.length, 1) })).toEqual({ items: expected, hasMore: false });
  for (let offset = 0; offset < expected.length + 2; offset += 2) {
    const page = { items: expected.slice(offset, offset + 2), hasMore: offset + 2 < expected.length };
    expect(await read({ offset, limit: 2 })).toEqual(page);
  }
}

export async function expectOneWinner(attempt: (index: number) => Promise<unknown>): Promise<void> {
  expect((await Promise.all(times(8, attempt))).filter(Boolean)).toHaveLength(1);
}

interface Samples<T> {
  make(): T;
  /** Records that use every field, with awkward text. */
  unusual(): T[];
  /** For each unique key, makes a record that shares that key alone with the one given. */
  readonly rivals: Readonly<Record<string, (record: T) => T>>;
}

export function collectionContract<T>(collection: () => Collection<T>, { make, unusual, rivals }: Samples<T>): void {
  test('an empty batch stores nothing', async () => {
    expect(await collection().insert([])).toEqual([]);
    expect(await scanned(collection())).toEqual([]);
  });

  test('records read back exactly', async () => {
    const records = unusual();
    expect(await collection().insert(records)).toEqual(records);
    // As JSON, so that the order of keys counts too.
    const asJson = (list: T[]) => list.map((record) => JSON.stringify(record)).sort();
    expect(asJson(await scanned(collection()))).toEqual(asJson(records));
  });

  test('a scan gives each record once, in batches, in a stable order', async () => {
    const records = times(1100, make).reverse();
    await collection().insert(records);
    const batches: (readonly T[])[] = [];
    for await (const batch of collection().scan()) batches.push(batch);
    expect(batches.length).toBeGreaterThan(1);
    expect(batches.flat()).toEqual(records.reverse());
  });

  describe.each(Object.entries(rivals))('the unique key %s', (_, rivalOf) => {
    test('skips a rival, stored or in the same batch, and keeps the order given', async () => {
      const [stored, first, second] = [make(), make(), make()];
      await collection().insert([stored]);
      expect(await collection().insert([second, rivalOf(stored), first, rivalOf(first)])).toEqual([second, first]);
      expectSameMembers(await scanned(collection()), [stored, first, second]);
    });

    test('lets one of several concurrent rivals in', async () => {
      const record = make();
      await expectOneWinner(async () => (await collection().insert([rivalOf(record)])).length);
      expect(await scanned(collection())).toHaveLength(1);
    });
  });
}
