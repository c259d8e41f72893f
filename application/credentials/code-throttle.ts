import { DAY_MS } from '../../domain/durations.ts';
import { type FailureKey, type Failures, secondsToWait } from '../../domain/sessions/failure-counter.ts';
import { PasswordRefusal } from '../../domain/sessions/password-refusal.ts';
import type { Account } from '../../domain/users/account.ts';
import type { RefusalRecorder } from '../audit/refusal-recorder.ts';
import { batched } from '../support/batching.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { ThrottleLimits } from './throttle.ts';

const WINDOWS_PER_DAY = 5;

const keysOf = ({ uid }: Account): [inWindow: FailureKey, inDay: FailureKey] => [
  { account: `codes of ${uid}`, network: '' },
  { account: `a day's codes of ${uid}`, network: '' },
];

interface Deps extends CoreNeeds<'failures' | 'clock'> {
  throttleLimits: Pick<ThrottleLimits, 'perAccount' | 'windowMs'>;
  refusalRecorder: RefusalRecorder;
}

/**
 * Six digits are few, so wrong codes are counted for the account, wherever they come from. Only someone who has its
 * password can use the count up.
 */
export class CodeThrottle {
  private readonly readCounts = batched(async (keys: FailureKey[][]) => {
    const counts = await this.deps.failures.read(keys.flat(), this.deps.clock.now());
    return new Map(counts.map((it) => [it.account, it]));
  });

  constructor(private readonly deps: Deps) {}

  /** A code is counted before it is checked, so a burst over several instances gets no more tries. Null means wrong. */
  async judge<T>(account: Account, check: () => Promise<T | null>): Promise<T | null> {
    const { perAccount, windowMs } = this.deps.throttleLimits;
    const [[inWindow, inDay], now] = [keysOf(account), this.deps.clock.now()];
    const tries = await this.deps.failures.add(inWindow, now, windowMs);
    const today = await this.deps.failures.read([inDay], now);
    const reached = [
      ...(tries.count > perAccount ? [tries] : []),
      ...today.filter(({ count }) => count >= perAccount * WINDOWS_PER_DAY),
    ];
    if (reached.length > 0) {
      this.deps.refusalRecorder.atSignIn(account, 'lockedOut');
      throw PasswordRefusal.throttled(account, secondsToWait(reached, now));
    }

    const result = await check();
    await (result === null ? this.deps.failures.add(inDay, now, DAY_MS) : this.deps.failures.clear(inWindow));
    return result;
  }

  /** The counts that would refuse this account's next code. */
  async lockOutsOf(account: Account): Promise<Failures[]> {
    if (!account.factors) return [];
    const [inWindow, inDay] = keysOf(account);
    const counts = await this.readCounts([inWindow, inDay]);
    const reached = (key: FailureKey, windows: number): Failures[] => {
      const counted = counts.get(key.account);
      return counted && counted.count >= this.deps.throttleLimits.perAccount * windows ? [counted] : [];
    };
    return [...reached(inWindow, 1), ...reached(inDay, WINDOWS_PER_DAY)];
  }

  async forgive(account: Account): Promise<void> {
    for (const key of keysOf(account)) await this.deps.failures.clear(key);
  }
}
