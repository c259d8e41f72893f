import { subjectKey } from '../../../domain/subject.ts';
import type { Token } from '../../../domain/tokens/token.ts';
import type { TokenRepository } from '../../../domain/tokens/token-repository.ts';
import { rotateToken } from '../changes.ts';
import { ANY, type Connection, listOf } from './connection.ts';
import { Table } from './table.ts';

const id = (token: Token): string => token.id;

export function sqliteTokens(db: Connection): TokenRepository {
  const table = new Table<Token>(db, {
    name: 'tokens',
    keys: {
      id,
      secret_hash: (token) => token.secretHash,
      owner_key: (token) => subjectKey(token.owner),
      expires_at: (token) => token.expiresAt,
    },
  });
  return {
    ...table.collection({ id }),
    findById: table.finder('id = ?'),
    findByHash: table.cachedFinder('secret_hash', (token) => token.secretHash),
    listByOwner: (ownerKey) => table.list('owner_key = ? ORDER BY id', [ownerKey]),
    rotate: (tokenId, oldHash, next) => table.update('id = ?', [tokenId], rotateToken(oldHash, next)),
    touch: (tokenId, lastUsedAt) => table.touch('id = ?', [tokenId], (token) => ({ ...token, lastUsedAt })),
    remove: (ids) => table.remove(`id IN ${ANY}`, [listOf(ids)]),
    removeExpired: (now) => table.removeExpired(now),
  };
}
