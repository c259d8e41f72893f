import type { Portal } from '../../domain/portals/portal.ts';
import type { Needs } from '../needs.ts';

const CODE_LIFETIME_MS = 60_000;

/** A session on its way to a portal's host. */
export interface HandOver {
  readonly sessionHash: string;
  /** The digest of a secret that one browser holds in a cookie on that host. */
  readonly state: string;
  /** Where the browser goes at the end. */
  readonly target: string;
}

const keyOf = (code: string, { uid, url }: Portal): string[] => ['hand-over', uid, url, code];

/** Keeps hand-overs under one-time codes, each of which is good at one portal. */
export class HandOvers {
  constructor(private readonly deps: Needs<'secrets' | 'leaseManager'>) {}

  async codeFor(portal: Portal, handOver: HandOver): Promise<string> {
    const code = this.deps.secrets.newSecret();
    await this.deps.leaseManager.acquire(keyOf(code, portal), CODE_LIFETIME_MS, JSON.stringify(handOver));
    return code;
  }

  async take(portal: Portal, code: string): Promise<HandOver | null> {
    return JSON.parse((await this.deps.leaseManager.release(keyOf(code, portal))) ?? 'null');
  }
}
