import { batchesOf } from '../../../domain/lists.ts';
import { CHAINS_AT_ONCE, type Chain, type ChainRepository } from '../../../domain/provider/chain.ts';
import { advanceChain, beginChain, endChain } from '../changes.ts';
import { removeExpired, Table } from './table.ts';

export function memoryChains(): ChainRepository {
  const table = new Table({ id: (chain: Chain) => chain.id, shared: { user: (chain) => [chain.userUid] } });
  return {
    insert: async (chain) => void table.add(chain),
    findById: async (id) => table.get(id),
    listByUser: async (userUid) => table.filter('user', [userUid]),
    async *scanByUser(userUid) {
      yield* batchesOf(table.filter('user', [userUid]), CHAINS_AT_ONCE);
    },
    countByUser: async (userUid, most) => Math.min(table.filter('user', [userUid]).length, most),
    begin: async (id, expiresAt) => table.change(id, beginChain(expiresAt)),
    advance: async (id, turn) => table.change(id, advanceChain(turn)),
    end: async (id) => void table.change(id, endChain),
    async moveTo(session, ids) {
      for (const id of ids) table.change(id, (chain) => ({ ...chain, ...session }));
    },
    remove: async (ids) => void table.removeMany(ids),
    removeExpired: async (now) => removeExpired(table, now),
  };
}
