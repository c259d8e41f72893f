import { userSubject } from '../../domain/subject.ts';
import { withPassword } from '../../domain/users/account.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { withLocalAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { asLinkHolder, type PasswordLinks } from './password-links.ts';
import type { AboutLink } from './read-link.ts';

interface Input extends AboutLink {
  readonly password: string;
  readonly revokeTokens?: boolean | undefined;
}

interface Deps extends Needs<'newPasswords' | 'tokenManager' | 'throttle' | 'codeThrottle'> {
  passwordLinks: PasswordLinks;
}

/** It opens no session and leaves the factors alone, so the next sign-in still takes one. Returns the user id. */
export class SetPasswordByLink implements UseCase<Input, string> {
  readonly policy = withLocalAccounts;

  constructor(private readonly deps: Deps) {}

  async run({ secret, password, revokeTokens }: Input, request: Call): Promise<string> {
    const account = await this.deps.passwordLinks.accountOf(secret);
    const [hash, call] = [await this.deps.newPasswords.hash(password, account.userId), asLinkHolder(account, request)];
    // Before the link is used up, so that it can be tried again, and afterwards for a token that an old session has just made.
    if (revokeTokens) await this.deps.tokenManager.revokeAllOf(userSubject(account), call);
    await this.deps.passwordLinks.use(account, secret, call, (current) => withPassword(current, hash, null));
    if (revokeTokens) await this.deps.tokenManager.revokeAllOf(userSubject(account), call);
    await this.deps.throttle.forgive(account.userId);
    // Whoever has only the mailbox must not get new guesses at the codes by asking for links.
    if (this.deps.passwordLinks.find(account, secret)?.purpose === 'reset')
      await this.deps.codeThrottle.forgive(account);
    return account.userId;
  }
}
