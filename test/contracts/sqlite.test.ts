import { openSqliteStore } from '../../adapters/stores/sqlite/sqlite-store.ts';
import { describeEveryPort } from './every-port.ts';
import { sqlitePaths } from './sqlite-paths.ts';

const newPath = sqlitePaths();

describeEveryPort(() => openSqliteStore(newPath()));
