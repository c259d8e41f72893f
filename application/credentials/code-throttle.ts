import { type FailureKey, secondsToWait } from '../../domain/sessions/failure-counter.ts';
import { PasswordRefusal } from '../../domain/sessions/password-refusal.ts';
import type { Account } from '../../domain/users/account.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { ThrottleLimits } from './throttle.ts';

const DAY_MS = 86_400_000;
const WINDOWS_PER_DAY = 5;

const keysOf = ({ uid }: Account): [inWindow: FailureKey, inDay: FailureKey] => [
  { account: `codes of ${uid}`, network: '' },
  { account: `a day's codes of ${uid}`, network: '' },
];

interface Deps extends CoreNeeds<'failures' | 'clock'> {
  throttleLimits: Pick<ThrottleLimits, 'perAccount' | 'windowMs'>;
}

/**
 * Six digits are few, so wrong codes are counted for the account, wherever they come from. Only someone who has its
 * password can use the count up.
 */
export class CodeThrottle {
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
    if (reached.length > 0) throw PasswordRefusal.throttled(account, secondsToWait(reached, now));

    const result = await check();
    await (result === null ? this.deps.failures.add(inDay, now, DAY_MS) : this.deps.failures.clear(inWindow));
    return result;
  }

  async forgive(account: Account): Promise<void> {
    for (const key of keysOf(account)) await this.deps.failures.clear(key);
  }
}
