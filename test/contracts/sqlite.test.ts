import { copyFileSync } from 'node:fs';
import { ensureTables, sqliteTable } from '../../adapters/stores/sqlite/declared.ts';
import { openFile } from '../../adapters/stores/sqlite/open-file.ts';
import { openSqliteStore } from '../../adapters/stores/sqlite/sqlite-store.ts';
import { forThisTest } from '../support/for-this-test.ts';
import { describeEveryKind } from './declared.contract.ts';
import { describeEveryPort } from './every-port.ts';
import { sqlitePaths } from './sqlite-paths.ts';

const newPath = sqlitePaths();

// Making the tables takes longer than most tests, so each test gets a copy of one new store.
let empty: string;
beforeAll(async () => {
  empty = newPath();
  await (await openSqliteStore(empty)).close();
});

describeEveryPort(() => {
  const path = newPath();
  copyFileSync(empty, path);
  return openSqliteStore(path);
});
describeEveryKind(async (kind) => {
  const db = forThisTest(await openFile(newPath(), false));
  await ensureTables(db, [kind]);
  return sqliteTable(db, kind);
});
