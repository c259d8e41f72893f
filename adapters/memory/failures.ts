import { isLive } from '../../domain/collection.ts';
import type { FailureCounter, FailureKey, Failures } from '../../domain/sessions/failure-counter.ts';
import { compoundKey, removeExpired, Table } from './table.ts';

const idOf = ({ account, network }: FailureKey): string => compoundKey(account, network);

export function memoryFailures(): FailureCounter {
  const table = new Table<Failures, never, 'account'>({ id: idOf, shared: { account: ({ account }) => [account] } });
  const live = (id: string, now: number) => {
    const failures = table.get(id);
    return failures && isLive(failures, now) ? failures : null;
  };
  return {
    read: async (keys, now) => [...new Set(keys.map(idOf))].flatMap((id) => live(id, now) ?? []),
    async add(key, now, windowMs) {
      const { count, expiresAt } = live(idOf(key), now) ?? { count: 0, expiresAt: now + windowMs };
      const failures = { account: key.account, network: key.network, count: count + 1, expiresAt };
      table.put(failures);
      return failures;
    },
    async clear(key) {
      table.remove(idOf(key));
    },
    async clearAccount(account) {
      table.removeMany(table.filter('account', [account]).map(idOf));
    },
    removeExpired: async (now) => removeExpired(table, now),
  };
}
