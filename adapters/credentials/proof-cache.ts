import { createHmac, randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { ProofCache } from '../../domain/sessions/proof-cache.ts';

const MAX_PROOFS = 10_000;

/** Keeps keyed digests only, under a key that never leaves the process. */
export class HmacProofCache implements ProofCache {
  private readonly key = randomBytes(32);
  private readonly digests: LRUCache<string, string>;

  constructor(lifetimeMs: number) {
    this.digests = new LRUCache({ max: MAX_PROOFS, ttl: lifetimeMs });
  }

  has(proof: readonly string[]): boolean {
    const key = this.digest(proof.slice(0, -1));
    if (this.digests.get(key) === this.digest(proof)) return true;
    // Otherwise it would answer guesses, uncounted, while the real check is unavailable.
    this.digests.delete(key);
    return false;
  }

  add(proof: readonly string[]): void {
    this.digests.set(this.digest(proof.slice(0, -1)), this.digest(proof));
  }

  private digest(proof: readonly string[]): string {
    return createHmac('sha256', this.key).update(JSON.stringify(proof)).digest('base64');
  }
}
