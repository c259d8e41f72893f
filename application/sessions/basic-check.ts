import { hasCode } from '../../domain/errors.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import { type Account, LOCAL_SOURCE } from '../../domain/users/account.ts';
import type { Guess, Throttle } from '../credentials/throttle.ts';
import type { AccountStatusCheck } from '../sources/account-status-check.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import { personCaller } from './callers.ts';
import type { Credentials, PasswordCheck } from './password-check.ts';
import type { SignInRecorder } from './sign-in-recorder.ts';
import type { SignInRequirements } from './sign-in-requirements.ts';

interface Deps extends CoreNeeds<'users' | 'superAdmins' | 'defences' | 'proofCache'> {
  passwordCheck: PasswordCheck;
  throttle: Throttle;
  accountStatusCheck: AccountStatusCheck;
  signInRequirements: SignInRequirements;
  signInRecorder: SignInRecorder;
}

/**
 * HTTP Basic repeats the password with every request. It is checked in full, and audited, about once a minute.
 * A client has one full check at a time, for which its other requests wait, whatever password they bring. So parallel
 * requests do not fill the hashers' queue, and a right guess cannot overtake the wrong ones before it.
 */
export class BasicCheck {
  /** By client. Each rejects only if the check could not be made. */
  private readonly fullChecks = new Map<string, Promise<unknown>>();

  constructor(private readonly deps: Deps) {}

  async callerFor(credentials: Credentials, call: Call): Promise<Caller> {
    const guess = await this.deps.passwordCheck.allowedGuess(credentials.username, call);
    // With the address, or guesses from elsewhere could be told from the right password without being counted.
    const client = `${call.address} ${guess.username}`;
    const proven = await this.provenAccount(client, guess);
    const underWay = this.fullChecks.get(client);
    if (underWay) return underWay.then(() => this.callerFor(credentials, call));

    if (!proven || !this.deps.proofCache.hasPassword(client, credentials.password)) {
      return this.checkAlone(client, () =>
        this.checkInFull(client, guess, credentials.password, proven !== null, call),
      );
    }
    const isAskedAgain = proven.source !== LOCAL_SOURCE && this.deps.defences.has('freshDirectoryPasswords');
    const stands = !isAskedAgain || (await this.deps.passwordCheck.isStillRight(proven, guess, credentials.password));
    const account = stands && (await this.deps.accountStatusCheck.confirm(proven));
    if (account) return personCaller(account, this.deps.superAdmins, 'basic');
    this.deps.proofCache.forget(client);
    return this.callerFor(credentials, call);
  }

  /** The account that the client's remembered password opened, unless it has changed since. */
  private async provenAccount(client: string, { known }: Guess): Promise<Account | null> {
    const proof = this.deps.proofCache.find(client);
    if (!proof) return null;
    // A directory may take another name for the person, such as their email.
    const account = known?.uid === proof.uid ? known : await this.deps.users.findByUid(proof.uid);
    const isUnchanged = account?.sessionEpoch === proof.sessionEpoch && account.passwordHash === proof.passwordHash;
    return isUnchanged && this.deps.proofCache.find(client) === proof ? account : null;
  }

  private async checkAlone(client: string, check: () => Promise<Caller>): Promise<Caller> {
    const checked = check().finally(() => this.fullChecks.delete(client));
    const made = checked.catch((error: unknown) => (hasCode(error, 'UNAVAILABLE') ? Promise.reject(error) : null));
    this.fullChecks.set(client, made);
    await made;
    return checked;
  }

  private async checkInFull(
    client: string,
    guess: Guess,
    password: string,
    isCompared: boolean,
    call: Call,
  ): Promise<Caller> {
    // Otherwise it would go on answering guesses while the real check is unavailable.
    this.deps.proofCache.forget(client);
    const account = await this.deps.passwordCheck
      .verifyRepeated(guess, password, call)
      .catch(async (error: unknown) => {
        // The right password would have passed at once, so this guess has had its answer.
        if (isCompared && hasCode(error, 'UNAVAILABLE')) await this.deps.throttle.countFailure(guess);
        throw error;
      });
    const caller = personCaller(account, this.deps.superAdmins, 'basic');
    const unmet = await this.deps.signInRequirements.unmetBy(caller);
    if (unmet) throw unmet;
    await this.deps.signInRecorder.record(account, { ...call, caller });
    // Only after a write has worked: while the store cannot count failures, no password may be told from another.
    this.deps.proofCache.add(client, password, account);
    return caller;
  }
}
