import { createHmac, randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Proof, ProofCache } from '../../domain/sessions/proof-cache.ts';

const MAX_PROOFS = 10_000;

/** Keeps a password only as a keyed digest, under a key that never leaves the process. */
export class HmacProofCache implements ProofCache {
  private readonly key = randomBytes(32);
  private readonly entries: LRUCache<string, { proof: Proof; digest: string }>;

  constructor(lifetimeMs: number) {
    this.entries = new LRUCache({ max: MAX_PROOFS, ttl: lifetimeMs });
  }

  find(client: string): Proof | undefined {
    return this.entries.get(client)?.proof;
  }

  hasPassword(client: string, password: string): boolean {
    return this.entries.get(client)?.digest === this.digest(client, password);
  }

  add(client: string, password: string, { uid, sessionEpoch, passwordHash }: Proof): void {
    this.entries.set(client, { proof: { uid, sessionEpoch, passwordHash }, digest: this.digest(client, password) });
  }

  forget(client: string): void {
    this.entries.delete(client);
  }

  private digest(client: string, password: string): string {
    return createHmac('sha256', this.key)
      .update(JSON.stringify([client, password]))
      .digest('base64');
  }
}
