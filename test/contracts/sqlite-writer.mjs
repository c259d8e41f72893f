// A second process on a SQLite file: on a message it opens the file, then tries the same writes as its rivals.
import { once } from 'node:events';
import { register } from 'node:module';

register('../support/typescript-hooks.mjs', import.meta.url);
const { openSqliteStore } = await import('../../adapters/stores/sqlite/sqlite-store.ts');
const { anAccount, NOW } = await import('./records.ts');

process.send('ready');
const [{ path, rounds }] = await once(process, 'message');
const store = await openSqliteStore(path);
let created = 0;
for (let round = 0; round < rounds; round++) {
  created += (await store.users.insert([anAccount(`user${round}`, { uid: `${process.pid}-${round}` })])).length;
  await store.failures.add({ account: 'a', network: 'n' }, NOW, 1000);
}
// It stays, with the file open, until it is killed.
process.on('message', () => {}).send(created);
