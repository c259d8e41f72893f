import { causeOfKeepingOut } from '../../domain/audit/recent-refusals.ts';
import { isLive } from '../../domain/collection.ts';
import { explanationOf, hasCode, refusal } from '../../domain/errors.ts';
import { because } from '../../domain/reasons/explanation.ts';
import { ignoreOutage } from '../../domain/recovery.ts';
import { PasswordRefusal } from '../../domain/sessions/password-refusal.ts';
import { SignInRefusal } from '../../domain/sessions/sign-in-refusal.ts';
import { type Account, LOCAL_SOURCE, mayEnter } from '../../domain/users/account.ts';
import type { OutsideIdentity } from '../../domain/users/outside-identity.ts';
import { MAX_TYPED_USER_ID_LENGTH, MAX_USER_ID_LENGTH } from '../../domain/users/user-fields.ts';
import type { AccountWriter } from '../accounts/account-writer.ts';
import { findByNameOrEmail } from '../accounts/name-or-email.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { userEvent } from '../audit/events.ts';
import type { RefusalRecorder } from '../audit/refusal-recorder.ts';
import type { Guess, Throttle, Verdict } from '../credentials/throttle.ts';
import type { Provisioning } from '../sources/provisioning.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

export interface Credentials {
  readonly username: string;
  readonly password: string;
}

const firstPasswordExpired = (): SignInRefusal => new SignInRefusal(because('passwordExpired'));

/** The password was right, and the source has another objection. */
const isRefusedBySource = (error: unknown): error is SignInRefusal =>
  error instanceof SignInRefusal && error.code !== 'UNAVAILABLE';

interface Deps extends CoreNeeds<'users' | 'passwordHasher' | 'signInMethods' | 'clock'> {
  accountWriter: AccountWriter;
  throttle: Throttle;
  provisioning: Provisioning;
  auditTrail: AuditTrail;
  refusalRecorder: RefusalRecorder;
}

/** Every password that Gatehouse is offered, by form, Basic or GraphQL, is checked here. */
export class PasswordCheck {
  constructor(private readonly deps: Deps) {}

  /** Rejects with UNAUTHENTICATED for an unknown user, a wrong password and an account that may not enter, alike. */
  async attempt(credentials: Credentials, call: Call): Promise<Account> {
    if (call.hasTriedPassword) throw refusal('onePasswordOnly');
    call.hasTriedPassword = true;
    const guess = await this.allowedGuess(credentials.username, call);
    return this.deps.throttle.judge(guess, (verdict) => this.check(guess, credentials.password, verdict, call));
  }

  /** Rejects with RATE_LIMITED when this name may not be tried from this address. */
  async allowedGuess(typed: string, { network }: Call): Promise<Guess> {
    const username = typed.trim();
    if (username.length > MAX_TYPED_USER_ID_LENGTH) {
      throw refusal('usernameTooLong', { most: MAX_USER_ID_LENGTH });
    }
    const guess = { username, known: await findByNameOrEmail(this.deps.users, username), network };
    await this.deps.throttle.requireAllowed(guess);
    return guess;
  }

  /** For a password that a program repeats by itself. It forgives no failures, which may be a neighbour's guesses. */
  verifyRepeated(guess: Guess, password: string, call: Call): Promise<Account> {
    return this.deps.throttle.judge(guess, (verdict) =>
      this.check(guess, password, { ...verdict, signedIn: verdict.right }, call),
    );
  }

  /** Asks a directory about a password that it has accepted before, which therefore is no guess. */
  async isStillRight({ source, subjectId }: Account, { username }: Guess, password: string): Promise<boolean> {
    try {
      return (
        (await this.deps.signInMethods.source(source)?.verifyPassword?.(username, password))?.subjectId === subjectId
      );
    } catch (error) {
      if (isRefusedBySource(error)) return false;
      throw error;
    }
  }

  private async check({ username, known }: Guess, password: string, verdict: Verdict, call: Call): Promise<Account> {
    const local = this.deps.signInMethods.hasLocalAccounts && known?.source === LOCAL_SOURCE ? known : null;
    const isRight = local !== null && (await this.deps.passwordHasher.verify(password, local.passwordHash));
    if (isRight && mayEnter(local)) {
      if (local.firstPassword && !isLive(local.firstPassword, this.deps.clock.now()))
        await this.refuseRight(firstPasswordExpired(), local, verdict, call, 'first password expired');
      await verdict.signedIn();
      return this.strengthen(local, password);
    }

    const identity = isRight
      ? null
      : await this.askSources({ username, password }, local !== null, verdict).catch((error: unknown) =>
          isRefusedBySource(error) ? this.refuseRight(error, known, verdict, call) : Promise.reject(error),
        );
    if (identity) {
      const account = await this.provision(identity, verdict, call);
      // A namesake's own password must not forgive their guesses at the local one.
      if (!local) await verdict.signedIn();
      return account;
    }

    // So that an unknown name takes as long as a wrong password.
    if (!local && this.deps.signInMethods.hasLocalAccounts) await this.deps.passwordHasher.verify(password, null);
    // An unknown name is not recorded, since it may be a password typed into the wrong field.
    const reason = isRight ? 'may not enter' : known ? 'wrong password' : 'unknown user or wrong password';
    const event = userEvent('signin.failed', known?.userId ?? null, { after: { reason } });
    await Promise.all([verdict.wrong(), this.deps.auditTrail.record(call, event)]);
    this.deps.refusalRecorder.atSignIn(known, isRight ? causeOfKeepingOut(local) : 'wrongPassword');
    throw PasswordRefusal.wrong(known);
  }

  /** For a right password that opens nothing. The refusal is audited, so it counts. */
  private async refuseRight(
    refusal: SignInRefusal,
    known: Account | null,
    verdict: Verdict,
    call: Call,
    reason = refusal.message,
  ): Promise<never> {
    await verdict.right();
    const event = userEvent('signin.failed', known?.userId ?? null, { after: { reason } });
    await Promise.all([verdict.wrong(), this.deps.auditTrail.record(call, event)]);
    const cause = refusal.reason === 'passwordExpired' ? 'passwordExpired' : 'refusedBySource';
    this.deps.refusalRecorder.atSignIn(known, cause, explanationOf(refusal));
    throw refusal;
  }

  /** A refusal is audited, so it counts: otherwise a disabled person's script would write an entry with each request. */
  private async provision(identity: OutsideIdentity, verdict: Verdict, call: Call): Promise<Account> {
    await verdict.right();
    try {
      return await this.deps.provisioning.provisionAtSignIn(identity, call);
    } catch (error) {
      if (!hasCode(error, 'UNAVAILABLE')) await verdict.wrong();
      throw error;
    }
  }

  /** A local name is asked for too, so that its namesake in a directory is told why they cannot get in. */
  private async askSources(
    { username, password }: Credentials,
    isLocalName: boolean,
    verdict: Verdict,
  ): Promise<OutsideIdentity | null> {
    if (username === '' || password === '') return null;
    for (const source of this.deps.signInMethods.sources) {
      try {
        const identity = await source.verifyPassword?.(username, password, (subjectId) =>
          verdict.reaches(`${source.name} ${subjectId}`),
        );
        if (identity) return identity;
      } catch (error) {
        // Neither an outage nor the namesake's limit may turn guesses at a local password into uncounted ones.
        if (!isLocalName || !(hasCode(error, 'UNAVAILABLE') || hasCode(error, 'RATE_LIMITED'))) throw error;
      }
    }
    return null;
  }

  /** Losing the race to another write, or finding the hashers busy, only puts this off to the next sign-in. */
  private async strengthen(account: Account, password: string): Promise<Account> {
    if (account.passwordHash === null || !this.deps.passwordHasher.isWeak(account.passwordHash)) return account;
    const store = (passwordHash: string): Promise<Account> => this.deps.accountWriter.touch(account, { passwordHash });
    return (await this.deps.passwordHasher.hash(password).then(store).catch(ignoreOutage)) ?? account;
  }
}
