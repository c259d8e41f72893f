import { CHAINS_AT_ONCE, type Chain, type ChainRepository, ENDED } from '../../../domain/provider/chain.ts';
import type { CachedRecords } from './cached-records.ts';
import type { Layout } from './layout.ts';

const BY_USER = { userUid: 1, _id: 1 } as const;

export const CHAINS: Layout<Chain> = {
  name: 'chains',
  id: (chain) => chain.id,
  indexes: [{ key: BY_USER }, { key: { expiresAt: 1 } }],
};

export function mongoChains(chains: CachedRecords<Chain>): ChainRepository {
  return {
    insert: async (chain) => void (await chains.insert([chain])),
    findById: chains.firstFinder('_id', CHAINS.id),
    listByUser: (userUid) => chains.list({ userUid }),
    async *scanByUser(userUid) {
      for (let after = ''; ; ) {
        const options = { sort: { _id: 1 }, hint: BY_USER, limit: CHAINS_AT_ONCE } as const;
        const batch = await chains.list({ userUid, _id: { $gt: after } }, options);
        if (batch.length > 0) yield batch;
        const last = batch[CHAINS_AT_ONCE - 1];
        if (!last) return;
        after = last.id;
      }
    },
    countByUser: (userUid, most) => chains.count({ userUid }, { hint: BY_USER, limit: most }),
    begin: (id, expiresAt) => chains.update({ _id: id, turn: 0 }, { $set: { turn: 1, expiresAt } }),
    advance: (id, turn) => chains.update({ _id: id, turn }, { $set: { turn: turn + 1 } }),
    end: async (id) => void (await chains.update({ _id: id }, { $set: { turn: ENDED } })),
    moveTo: (session, ids) => chains.updateAll({ _id: { $in: ids } }, { $set: { ...session } }),
    remove: async (ids) => void (await chains.removeAll({ _id: { $in: ids } })),
    removeExpired: (now) => chains.removeExpired(now),
  };
}
