import { CHAINS_AT_ONCE, type Chain, type ChainRepository } from '../../../domain/provider/chain.ts';
import { advanceChain, beginChain, endChain } from '../changes.ts';
import { ANY, type Connection, listOf } from './connection.ts';
import { Table } from './table.ts';

// By rowid, which is the order of the index within one person's chains.
const NEXT_BATCH = `SELECT '[' || rowid || ',' || data || ']' FROM chains
  WHERE user_uid = ? AND rowid > ? ORDER BY rowid LIMIT ${CHAINS_AT_ONCE}`;
const ONE_EACH = 'SELECT 1 FROM chains WHERE user_uid = ? LIMIT CAST(? AS INTEGER)';

async function* scanByUser(db: Connection, userUid: string): AsyncIterable<Chain[]> {
  for (let after = 0; ; ) {
    const rows = (await db.longColumn<string>(NEXT_BATCH, [userUid, after])).map((row): [number, Chain] =>
      JSON.parse(row),
    );
    if (rows.length > 0) yield rows.map(([, chain]) => chain);
    const last = rows[CHAINS_AT_ONCE - 1];
    if (!last) return;
    [after] = last;
  }
}

export function sqliteChains(db: Connection): ChainRepository {
  const table = new Table<Chain>(db, {
    name: 'chains',
    keys: { id: (chain) => chain.id, user_uid: (chain) => chain.userUid, expires_at: (chain) => chain.expiresAt },
  });
  return {
    insert: (chain) => db.write(() => void table.add([chain])),
    findById: table.cachedFinder('id', (chain) => chain.id),
    listByUser: (userUid) => table.list('user_uid = ?', [userUid]),
    scanByUser: (userUid) => scanByUser(db, userUid),
    countByUser: (userUid, most) => db.read(() => db.column(ONE_EACH, [userUid, most]).length),
    begin: (id, expiresAt) => table.update('id = ?', [id], beginChain(expiresAt)),
    advance: (id, turn) => table.update('id = ?', [id], advanceChain(turn)),
    end: async (id) => void (await table.update('id = ?', [id], endChain)),
    moveTo: (session, ids) => table.updateEach('id = ?', ids, (chain) => ({ ...chain, ...session })),
    remove: async (ids) => void (await table.removeInSteps(`id IN ${ANY}`, [listOf(ids)])),
    removeExpired: (now) => table.removeExpired(now),
  };
}
