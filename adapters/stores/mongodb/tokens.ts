import { subjectKey } from '../../../domain/subject.ts';
import type { Token } from '../../../domain/tokens/token.ts';
import type { TokenRepository } from '../../../domain/tokens/token-repository.ts';
import { rotatedFields } from '../changes.ts';
import type { CachedRecords } from './cached-records.ts';
import type { Layout } from './layout.ts';

export const TOKENS: Layout<Token> = {
  name: 'tokens',
  id: (token) => token.id,
  keys: { ownerKey: (token) => subjectKey(token.owner) },
  opaque: ['narrowing'],
  indexes: [{ key: { secretHash: 1 }, unique: true }, { key: { ownerKey: 1, _id: 1 } }, { key: { expiresAt: 1 } }],
};

export function mongoTokens(tokens: CachedRecords<Token>): TokenRepository {
  return {
    ...tokens.collection(),
    findById: (id) => tokens.find({ _id: id }),
    findByHash: tokens.firstFinder('secretHash', (token) => token.secretHash),
    listByOwner: (ownerKey) => tokens.list({ ownerKey }, { sort: { _id: 1 } }),
    rotate: (id, oldHash, next) => tokens.update({ _id: id, secretHash: oldHash }, { $set: rotatedFields(next) }),
    touch: (id, lastUsedAt) =>
      tokens.touch(id, { filter: {}, update: { $set: { lastUsedAt } } }, (token) => ({ ...token, lastUsedAt })),
    remove: (ids) => tokens.removeAll({ _id: { $in: ids } }),
    removeExpired: (now) => tokens.removeExpired(now),
  };
}
