import { isAuthenticatorCode, plainCode } from '../../domain/factors/codes.ts';
import { because } from '../../domain/reasons/explanation.ts';
import { SignInRefusal } from '../../domain/sessions/sign-in-refusal.ts';
import type { Account } from '../../domain/users/account.ts';
import type { Factors } from '../../domain/users/factors.ts';
import { userEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import type { Proven } from '../sessions/entrance.ts';
import type { Call } from '../use-case/call.ts';

/** The factors with the code used up, or null if it does not open them. */
type Spend = (factors: Factors) => Factors | null;

type Deps = Needs<
  | 'authenticatorCodes'
  | 'secretBox'
  | 'clock'
  | 'secrets'
  | 'codeThrottle'
  | 'accountManager'
  | 'auditTrail'
  | 'refusalRecorder'
>;

/** Every code that is offered at a sign-in is checked here, and works once. */
export class CodeCheck {
  constructor(private readonly deps: Deps) {}

  async use(account: Account, typed: string, call: Call): Promise<Proven> {
    const code = plainCode(typed);
    const secondFactor = isAuthenticatorCode(code) ? 'authenticator' : 'recoveryCode';
    // Ahead of the count, so that a wrong secret key locks nobody out.
    const spend =
      secondFactor === 'authenticator' ? await this.byAuthenticator(account, code) : this.byRecoveryCode(code);
    const opened = await this.deps.codeThrottle.judge(account, () => this.spendOnce(account, spend, call));
    if (opened) return { account: opened, secondFactor };

    await this.deps.auditTrail.record(
      call,
      userEvent('signin.failed', account.userId, { after: { reason: 'wrong code' } }),
    );
    this.deps.refusalRecorder.atSignIn(account, 'wrongCode');
    throw new SignInRefusal(because('wrongCode'));
  }

  /** For a recovery code with no password before it. Strangers can try, so it is not counted for the account. Null means wrong. */
  useAlone(account: Account, typed: string, call: Call): Promise<Account | null> {
    return this.spendOnce(account, this.byRecoveryCode(plainCode(typed)), call);
  }

  private async byAuthenticator(account: Account, code: string): Promise<Spend> {
    const sealedSeed = account.factors?.authenticator?.sealedSeed;
    const step = sealedSeed
      ? await this.deps.authenticatorCodes.stepOf(
          code,
          await this.deps.secretBox.open(sealedSeed),
          this.deps.clock.now(),
        )
      : null;
    return ({ authenticator, ...others }) =>
      authenticator && authenticator.sealedSeed === sealedSeed && step !== null && step > authenticator.lastStep
        ? { ...others, authenticator: { ...authenticator, lastStep: step } }
        : null;
  }

  private byRecoveryCode(code: string): Spend {
    const hash = this.deps.secrets.digest(code);
    return ({ recoveryHashes, ...others }) =>
      recoveryHashes.includes(hash) ? { ...others, recoveryHashes: recoveryHashes.filter((it) => it !== hash) } : null;
  }

  private async spendOnce(account: Account, spend: Spend, call: Call): Promise<Account | null> {
    let isSpent = false;
    const changed = await this.deps.accountManager.change(account, call, (current) => {
      // With another epoch, the password that came first is no longer the account's.
      const factors = current.factors && current.sessionEpoch === account.sessionEpoch ? spend(current.factors) : null;
      isSpent = factors !== null;
      return factors ? { ...current, factors } : current;
    });
    return isSpent ? changed : null;
  }
}
