import type { FailureCounter, Failures } from '../../domain/sessions/failure-counter.ts';
import { failureId, oneMoreFailure } from '../storage/failures.ts';
import { ANY, type Connection, listOf } from './connection.ts';
import { Table } from './table.ts';

export function sqliteFailures(db: Connection): FailureCounter {
  const table = new Table<Failures>(db, {
    name: 'failures',
    keys: { id: failureId, account: (failures) => failures.account, expires_at: (failures) => failures.expiresAt },
  });
  return {
    read: (keys, now) => table.list(`WHERE id IN ${ANY} AND +expires_at > ?`, [listOf(keys.map(failureId)), now]),
    add: (key, now, windowMs) =>
      db.write(() => {
        const [stored = null] = table.delete('id = ?', [failureId(key)]);
        const failures = oneMoreFailure(stored, key, now, windowMs);
        table.add([failures]);
        return failures;
      }),
    async clear(key) {
      await table.remove('id = ?', [failureId(key)]);
    },
    async clearAccount(account) {
      await table.removeInSteps('account = ?', [account]);
    },
    removeExpired: (now) => table.removeExpired(now),
  };
}
