import { jest } from '@jest/globals';
import { LongReads } from '../../adapters/stores/sqlite/long-reads.ts';
import { openSqliteStore } from '../../adapters/stores/sqlite/sqlite-store.ts';
import { anAccount, times } from './records.ts';
import { sqlitePaths } from './sqlite-paths.ts';

const newPath = sqlitePaths();

test('a read that outlasts its moment is finished in a thread, which sees the latest writes', async () => {
  const store = await openSqliteStore(newPath());
  const accounts = times(40, (i) => anAccount(`user${String(i).padStart(2, '0')}`, { name: '张\u0001三' }));
  await store.users.insert(accounts);
  const page = async () =>
    (await store.users.search({ keyword: '张', includeDisabled: true, offset: 30, limit: 5 })).items;
  const apart = jest.spyOn(LongReads.prototype, 'apart');
  // Each look at the clock finds a second gone.
  let time = performance.now();
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => (time += 1000));
  try {
    expect(await page()).toEqual(accounts.slice(30, 35));
    await store.users.remove(accounts[30].uid);
    expect(await page()).toEqual(accounts.slice(31, 36));
    expect(apart).toHaveBeenCalledTimes(2);
  } finally {
    clock.mockRestore();
    await store.close();
  }
});
