import { badInput, hasCode } from '../../domain/errors.ts';
import type { OutsideIdentity } from '../../domain/sources/outside-identity.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { type Account, LOCAL_SOURCE, mayEnter } from '../../domain/users/account.ts';
import type { PasswordHasher } from '../../domain/users/password.ts';
import { MAX_USER_ID_LENGTH } from '../../domain/users/user-fields.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { userEvent } from '../audit/events.ts';
import type { Call } from '../call.ts';
import type { Provisioning } from '../sources/provisioning.ts';
import type { Throttle } from './throttle.ts';

export const WRONG_CREDENTIALS = 'Wrong username or password.';

export interface Credentials {
  readonly username: string;
  readonly password: string;
}

/** Every password that Gatehouse is offered, by form, Basic or GraphQL, is checked here. */
export class PasswordCheck {
  constructor(
    private readonly users: UserRepository,
    private readonly hasher: PasswordHasher,
    private readonly throttle: Throttle,
    private readonly methods: SignInMethods,
    private readonly provisioning: Provisioning,
    private readonly audit: AuditTrail,
  ) {}

  /** Null for an unknown user, a wrong password and an account that may not enter, alike. */
  async attempt(credentials: Credentials, call: Call): Promise<Account | null> {
    if (call.hasTriedPassword) throw badInput('One request may try only one password.');
    call.hasTriedPassword = true;
    return this.verify(credentials, await this.findUnlessThrottled(credentials, call), call);
  }

  async findUnlessThrottled({ username }: Credentials, call: Call): Promise<Account | null> {
    const userId = username.trim();
    if (userId.length > MAX_USER_ID_LENGTH * 4) throw badInput('The username is too long.', 'username');
    await this.throttle.guesses(userId, call.network).requireAllowed();
    return this.users.findByUserId(userId);
  }

  /** `known` is what `findUnlessThrottled` gave. */
  async verify(credentials: Credentials, known: Account | null, call: Call): Promise<Account | null> {
    const guesses = this.throttle.guesses(credentials.username, call.network);
    const local = this.methods.hasLocalAccounts && known?.source === LOCAL_SOURCE ? known : null;
    const isRight = local !== null && (await this.hasher.verify(credentials.password, local.passwordHash));
    if (isRight && mayEnter(local)) {
      await guesses.succeed();
      return this.strengthen(local, credentials.password);
    }
    const identity = isRight ? null : await this.askSources(credentials, local !== null);
    if (identity) {
      // A namesake's own password must not forgive their guesses at the local one.
      await (local ? guesses.requireAllowed() : guesses.succeed());
      return this.provisioning.provisionAtSignIn(identity, call);
    }
    // So that an unknown name takes as long as a wrong password.
    if (!local && this.methods.hasLocalAccounts) await this.hasher.verify(credentials.password, null);
    // An unknown name is not recorded, since it may be a password typed into the wrong field.
    const reason = isRight ? 'may not enter' : known ? 'wrong password' : 'unknown user or wrong password';
    await Promise.all([
      guesses.fail(),
      this.audit.record(call, userEvent('signin.failed', known?.userId ?? null, { after: { reason } })),
    ]);
    return null;
  }

  /** A local name is asked for too, so that its namesake in a directory is told why they cannot get in. */
  private async askSources({ username, password }: Credentials, isLocalName: boolean): Promise<OutsideIdentity | null> {
    if (username.trim() === '' || password === '') return null;
    for (const source of this.methods.sources) {
      try {
        const identity = await source.verifyPassword?.(username.trim(), password);
        if (identity) return identity;
      } catch (error) {
        // An outage must not turn guesses at a local password into uncounted ones.
        if (!isLocalName || !hasCode(error, 'UNAVAILABLE')) throw error;
      }
    }
    return null;
  }

  /** Losing the race to another write, or finding the hashers busy, only puts this off to the next sign-in. */
  private async strengthen(account: Account, password: string): Promise<Account> {
    if (account.passwordHash === null || !this.hasher.isWeak(account.passwordHash)) return account;
    try {
      const stronger = { ...account, passwordHash: await this.hasher.hash(password), version: account.version + 1 };
      return (await this.users.update(stronger)) ? stronger : account;
    } catch (error) {
      if (hasCode(error, 'UNAVAILABLE')) return account;
      throw error;
    }
  }
}
