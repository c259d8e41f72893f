import type { Account } from '../../domain/users/account.ts';
import type { User, UserDirectory } from '../accounts/user-directory.ts';
import type { Call } from '../use-case/call.ts';
import type { Opening, SessionManager } from './session-manager.ts';

/** What the browser brings to a sign-in. */
export type Browser = Pick<Opening, 'replaces' | 'language'>;

/** An account, and what has opened it beside a password. */
export interface Proven extends Pick<Opening, 'secondFactor' | 'isPasswordless'> {
  readonly account: Account;
}

export interface SignedIn {
  readonly user: User;
  readonly sessionSecret: string;
}

/** The last step of every sign-in that is made on Gatehouse's own pages. */
export class Entrance {
  constructor(private readonly deps: { sessionManager: SessionManager; userDirectory: UserDirectory }) {}

  async open({ account, ...proof }: Proven, { replaces, language }: Browser, call: Call): Promise<SignedIn> {
    const sessionSecret = await this.deps.sessionManager.open(account, call, { ...proof, replaces, language });
    return { user: this.deps.userDirectory.view(account), sessionSecret };
  }
}
