import { rateLimited } from '../../domain/errors.ts';
import type { FailureCounter, FailureKey, Failures } from '../../domain/sessions/failure-counter.ts';
import type { Clock, Secrets } from '../../domain/system.ts';
import { fold } from '../../domain/text.ts';

export interface ThrottleLimits {
  readonly perAccount: number;
  readonly perAddress: number;
  readonly windowMs: number;
}

/** The guesses from one network at one name. */
export interface Guesses {
  /** Rejects with RATE_LIMITED when no more are allowed. */
  requireAllowed(): Promise<void>;
  /** Counts a failure, and rejects with RATE_LIMITED if it was one too many. */
  fail(): Promise<void>;
  /** Rejects with RATE_LIMITED if the limit was reached meanwhile. */
  succeed(): Promise<void>;
}

/**
 * Slows guessing. Every count includes the address, so a stranger cannot lock anyone out. The limit is applied again
 * after the hash is checked, so that a burst of parallel guesses learns no more than the same guesses in a row.
 */
export class Throttle {
  constructor(
    private readonly counter: FailureCounter,
    private readonly limits: ThrottleLimits,
    private readonly clock: Clock,
    private readonly secrets: Secrets,
  ) {}

  guesses(username: string, network: string): Guesses {
    const own: FailureKey = { account: this.accountKey(username), network };
    const keys = [own, { account: '', network }];
    const read = async (): Promise<Failures[]> => this.refuseAt(await this.counter.read(keys, this.clock.now()), 0);
    return {
      requireAllowed: async () => {
        await read();
      },
      fail: async () => {
        const added = keys.map((key) => this.counter.add(key, this.clock.now(), this.limits.windowMs));
        this.refuseAt(await Promise.all(added), 1);
      },
      succeed: async () => {
        if ((await read()).some((failures) => failures.account !== '')) await this.counter.clear(own);
      },
    };
  }

  forgive(username: string): Promise<void> {
    return this.counter.clearAccount(this.accountKey(username));
  }

  // A digest, because people type passwords into the name field.
  private accountKey(username: string): string {
    return this.secrets.digest(fold(username.trim()));
  }

  private refuseAt(counts: Failures[], includedNow: number): Failures[] {
    const { perAccount, perAddress } = this.limits;
    const reached = counts.filter(({ account, count }) => count - includedNow >= (account ? perAccount : perAddress));
    if (reached.length === 0) return counts;
    const until = Math.max(...reached.map((failures) => failures.expiresAt));
    const seconds = Math.max(1, Math.ceil((until - this.clock.now()) / 1000));
    throw rateLimited(`Too many failed sign-ins. Try again in ${Math.ceil(seconds / 60)} min.`, seconds);
  }
}
