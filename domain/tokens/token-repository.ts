import type { Collection, Expiring } from '../collection.ts';
import type { NextSecret, Token } from './token.ts';

/** Unique keys: `id`; `secretHash`. Reads return expired tokens too, until they are removed. */
export interface TokenRepository extends Collection<Token>, Expiring {
  findById(id: string): Promise<Token | null>;
  findByHash(secretHash: string): Promise<Token | null>;
  /** By `subjectKey(owner)`, in the order of `id`. */
  listByOwner(ownerKey: string): Promise<Token[]>;
  /** Swaps the secret and clears `needsRotation` in one write; false unless the token still has `oldHash`. */
  rotate(id: string, oldHash: string, next: NextSecret): Promise<boolean>;
  /** Never brings back a removed token. */
  touch(id: string, lastUsedAt: number): Promise<void>;
  /** Returns how many were there. */
  remove(ids: readonly string[]): Promise<number>;
}
