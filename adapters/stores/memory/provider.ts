import { batchesOf } from '../../../domain/lists.ts';
import { CHAINS_AT_ONCE, type Chain, type ChainRepository } from '../../../domain/provider/chain.ts';
import type { SigningKey, SigningKeyRepository } from '../../../domain/provider/signing-key.ts';
import { advanceChain, beginChain, endChain } from '../changes.ts';
import { generationKey } from '../keys.ts';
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

export function memoryKeys(): SigningKeyRepository {
  const table = new Table<SigningKey>({ id: generationKey });
  return {
    ...table.collection(),
    list: async () => table.all().sort((a, b) => b.generation - a.generation),
    removeBefore: async (generation) => void table.removeWhere((key) => key.generation < generation),
  };
}
