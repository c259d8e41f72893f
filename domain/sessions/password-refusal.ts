import { type ErrorCode, GatehouseError } from '../errors.ts';
import type { Account } from '../users/account.ts';

/** Tells the log whose password it was. A name that has no account is left out, since it may be a password. */
export class PasswordRefusal extends GatehouseError {
  readonly userId: string | undefined;

  private constructor(code: ErrorCode, message: string, account: Account | null, retryAfterSeconds?: number) {
    super(code, message, { retryAfterSeconds });
    this.userId = account?.userId;
  }

  static wrong(account: Account | null): PasswordRefusal {
    return new PasswordRefusal('UNAUTHENTICATED', 'Wrong username or password.', account);
  }

  static throttled(account: Account | null, seconds: number): PasswordRefusal {
    const message = `Too many failed sign-ins. Try again in ${Math.ceil(seconds / 60)} min.`;
    return new PasswordRefusal('RATE_LIMITED', message, account, seconds);
  }
}
