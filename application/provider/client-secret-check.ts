import { isLive } from '../../domain/collection.ts';
import { addTo } from '../../domain/lists.ts';
import type { ClientSecret } from '../../domain/portals/client.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import { ignoreOutage } from '../../domain/recovery.ts';
import type { Needs } from '../needs.ts';

const LAST_USE_PRECISION_MS = 60_000;

/** Digests are compared, so timing tells nothing. */
export class ClientSecretCheck {
  /** By portal, the secrets whose use this process has stored in the present minute. */
  private noted = { minute: 0, hashes: new Map<string, string[]>() };

  constructor(private readonly deps: Needs<'clock' | 'secrets' | 'secretUses'>) {}

  /** Whether it is one of these secrets of the portal. If so, its use is recorded. */
  async isAmong(secrets: readonly ClientSecret[], { uid }: Portal, secret: string): Promise<boolean> {
    const secretHash = this.deps.secrets.digest(secret);
    const now = this.deps.clock.now();
    if (!secrets.some((it) => it.secretHash === secretHash && isLive(it, now))) return false;
    const minute = Math.floor(now / LAST_USE_PRECISION_MS);
    if (minute !== this.noted.minute) this.noted = { minute, hashes: new Map() };
    if (this.noted.hashes.get(uid)?.includes(secretHash)) return true;
    addTo(this.noted.hashes, uid, secretHash);
    // The secret is right, whether or not the store takes writes.
    await this.deps.secretUses.note({ portalUid: uid, secretHash, lastUsedAt: now }).catch(ignoreOutage);
    return true;
  }
}
