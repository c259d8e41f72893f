import type { RefusalCause } from '../../domain/audit/recent-refusals.ts';
import { groupBy } from '../../domain/lists.ts';
import { type FailureKey, type Failures, secondsToWait } from '../../domain/sessions/failure-counter.ts';
import { PasswordRefusal } from '../../domain/sessions/password-refusal.ts';
import { fold } from '../../domain/text.ts';
import { type Account, LOCAL_SOURCE } from '../../domain/users/account.ts';
import type { RefusalRecorder } from '../audit/refusal-recorder.ts';
import { batched, union } from '../support/batching.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

export interface ThrottleLimits {
  readonly perAccount: number;
  readonly perAddress: number;
  readonly windowMs: number;
}

/** A password that is offered for a name. */
export interface Guess {
  readonly username: string;
  /** The account of that name or email, if there is one. */
  readonly known: Account | null;
  readonly network: string;
  /** Whom a directory takes the name for, once it has said. */
  readonly entry?: string;
}

/** Each of these rejects with RATE_LIMITED if the guess was one too many. */
export interface Verdict {
  /** Before a directory's entry is tried. The guess then counts for the entry too, under whichever name it came. */
  reaches(entry: string): Promise<void>;
  wrong(): Promise<void>;
  right(): Promise<void>;
  /** As `right`, and the name's failures are forgotten. */
  signedIn(): Promise<void>;
}

interface UnderWay {
  guess: Guess;
  keys: readonly FailureKey[];
  readonly judged: Promise<unknown>;
}

/** A new password in Gatehouse ends only a local account's own lock-out, so the others have another remedy. */
function causeOf(known: Account | null, reached: readonly Failures[]): RefusalCause {
  if (reached.some(({ account }) => account === '')) return 'addressLockedOut';
  return known?.source === LOCAL_SOURCE ? 'lockedOut' : 'lockedOutOfDirectory';
}

/** Slows guessing. Every count includes the address, so a stranger cannot lock anyone out. */
export class Throttle {
  /** By network, in the order in which they came. */
  private readonly underWay = new Map<string, Set<UnderWay>>();

  private readonly listReached = batched(async (keys: string[][]) => {
    const { failures, throttleLimits, clock } = this.deps;
    const reached = await failures.listReached?.(union(keys), throttleLimits.perAccount, clock.now());
    return groupBy(reached ?? [], ({ account }) => account);
  });

  constructor(
    private readonly deps: CoreNeeds<'failures' | 'clock' | 'secrets'> & {
      throttleLimits: ThrottleLimits;
      refusalRecorder: RefusalRecorder;
    },
  ) {}

  /** Rejects with RATE_LIMITED when no more guesses are allowed. */
  async requireAllowed(guess: Guess): Promise<void> {
    await this.readAllowed(guess);
  }

  /** Rejects with RATE_LIMITED if it was one too many. */
  async countFailure(guess: Guess): Promise<void> {
    const added = this.keysOf(guess).map((key) =>
      this.deps.failures.add(key, this.deps.clock.now(), this.deps.throttleLimits.windowMs),
    );
    this.refuseAt(guess, await Promise.all(added), 1);
  }

  /**
   * Guesses are checked side by side, but a right one is told only once those before it can no longer reach the limit.
   * So a burst learns no more than the same guesses in a row.
   */
  async judge<T>(guess: Guess, check: (verdict: Verdict) => Promise<T>): Promise<T> {
    const queue = this.underWay.get(guess.network) ?? new Set();
    const right = (): Promise<Failures[]> =>
      this.readAllowedAfter(own.guess, [...queue].slice(0, [...queue].indexOf(own)));
    const verdict: Verdict = {
      reaches: async (entry) => {
        own.guess = { ...guess, entry };
        own.keys = this.keysOf(own.guess);
        await right();
      },
      wrong: () => this.countFailure(own.guess),
      right: async () => void (await right()),
      signedIn: async () => {
        const named = (await right()).filter(({ account }) => account !== '');
        await Promise.all(named.map(({ account }) => this.deps.failures.clear({ account, network: guess.network })));
      },
    };
    const judged = Promise.resolve(verdict).then(check);
    const own: UnderWay = { guess, keys: this.keysOf(guess), judged };
    this.underWay.set(guess.network, queue.add(own));
    try {
      return await judged;
    } finally {
      queue.delete(own);
      if (queue.size === 0) this.underWay.delete(guess.network);
    }
  }

  /** The counts that refuse this account's password, each at one address. */
  async lockOutsOf({ userId, source, subjectId }: Account): Promise<Failures[]> {
    const keys = [this.accountKey(userId), ...(subjectId === null ? [] : [this.entryKey(`${source} ${subjectId}`)])];
    const reached = await this.listReached(keys);
    return keys.flatMap((key) => reached.get(key) ?? []);
  }

  forgive(username: string): Promise<void> {
    return this.deps.failures.clearAccount(this.accountKey(username));
  }

  private async readAllowedAfter(guess: Guess, earlier: readonly UnderWay[]): Promise<Failures[]> {
    const counts = await this.readAllowed(guess);
    const [, , entry] = this.keysOf(guess);
    const decisive = this.keysOf(guess).flatMap(({ account }) => {
      // A guess that has reached no entry yet may still reach this one.
      const mayCount = (it: UnderWay): boolean =>
        it.keys.some((key) => key.account === account) || (account === entry?.account && it.guess.entry === undefined);
      const pending = earlier.filter(mayCount);
      const counted = counts.find((it) => it.account === account)?.count ?? 0;
      return counted + pending.length >= this.limitOf(account) ? pending : [];
    });
    if (decisive.length === 0) return counts;
    await Promise.allSettled(decisive.map((it) => it.judged));
    return this.readAllowed(guess);
  }

  private async readAllowed(guess: Guess): Promise<Failures[]> {
    return this.refuseAt(guess, await this.deps.failures.read(this.keysOf(guess), this.deps.clock.now()), 0);
  }

  /** For the name, for the address whatever the name, and for the entry if one is known. */
  private keysOf({ username, known, network, entry }: Guess): FailureKey[] {
    const ofEntry = entry === undefined ? [] : [this.entryKey(entry)];
    return [this.accountKey(known?.userId ?? username), '', ...ofEntry].map((account) => ({ account, network }));
  }

  // No typed name has a space before it, so none can share an entry's count.
  private entryKey(entry: string): string {
    return this.deps.secrets.digest(` ${entry}`);
  }

  // A digest, because people type passwords into the name field.
  private accountKey(username: string): string {
    return this.deps.secrets.digest(fold(username.trim()));
  }

  private limitOf(account: string): number {
    return account ? this.deps.throttleLimits.perAccount : this.deps.throttleLimits.perAddress;
  }

  private refuseAt({ known }: Guess, counts: Failures[], includedNow: number): Failures[] {
    const reached = counts.filter(({ account, count }) => count - includedNow >= this.limitOf(account));
    if (reached.length === 0) return counts;
    this.deps.refusalRecorder.atSignIn(known, causeOf(known, reached));
    throw PasswordRefusal.throttled(known, secondsToWait(reached, this.deps.clock.now()));
  }
}
