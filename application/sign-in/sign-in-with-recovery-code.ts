import { causeOfKeepingOut } from '../../domain/audit/recent-refusals.ts';
import { refusal } from '../../domain/errors.ts';
import { isPasswordless, mayEnter } from '../../domain/users/account.ts';
import { userEvent } from '../audit/events.ts';
import type { CodeCheck } from '../factors/code-check.ts';
import type { Needs } from '../needs.ts';
import type { Browser, SignedIn } from '../sessions/entrance.ts';
import type { Call } from '../use-case/call.ts';
import { withLocalAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input extends Browser {
  /** Or an email. */
  readonly username: string;
  readonly code: string;
}

interface Deps extends Needs<'passwordCheck' | 'throttle' | 'auditTrail' | 'refusalRecorder' | 'entrance'> {
  codeCheck: CodeCheck;
}

/**
 * For someone whose passkey is their only way in, so that the code stands in for all of it. Anyone else gives their
 * password first. A failure counts as a wrong password does, and tells as little.
 */
export class SignInWithRecoveryCode implements UseCase<Input, SignedIn> {
  readonly writes = 'always';
  readonly policy = withLocalAccounts;

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<SignedIn> {
    const guess = await this.deps.passwordCheck.allowedGuess(input.username, call);
    const { known } = guess;
    const account =
      known &&
      isPasswordless(known) &&
      mayEnter(known) &&
      (await this.deps.codeCheck.useAlone(known, input.code, call));
    if (account)
      return this.deps.entrance.open({ account, secondFactor: 'recoveryCode', isPasswordless: true }, input, call);

    const event = userEvent('signin.failed', known?.userId ?? null, { after: { reason: 'wrong code' } });
    await Promise.all([this.deps.throttle.countFailure(guess), this.deps.auditTrail.record(call, event)]);
    this.deps.refusalRecorder.atSignIn(known, known && !mayEnter(known) ? causeOfKeepingOut(known) : 'wrongCode');
    throw refusal('wrongRecoveryCode');
  }
}
