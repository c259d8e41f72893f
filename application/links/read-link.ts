import { userSubject } from '../../domain/subject.ts';
import { isUnclaimed } from '../../domain/users/account.ts';
import type { Needs } from '../needs.ts';
import { withLocalAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { PasswordLinks } from './password-links.ts';

export interface AboutLink {
  readonly secret: string;
}

export interface LinkView {
  readonly userId: string;
  /** Nothing opens the account yet, so a passkey may stand in the password's place. */
  readonly isInvitation: boolean;
  readonly tokenCount: number;
}

/** It changes nothing, so a mail scanner may open the link. */
export class ReadLink implements UseCase<AboutLink, LinkView> {
  readonly writes = 'never';
  readonly policy = withLocalAccounts;

  constructor(private readonly deps: Needs<'tokenManager'> & { passwordLinks: PasswordLinks }) {}

  async run({ secret }: AboutLink): Promise<LinkView> {
    const account = await this.deps.passwordLinks.accountOf(secret);
    const tokens = await this.deps.tokenManager.listLive(userSubject(account));
    return { userId: account.userId, isInvitation: isUnclaimed(account), tokenCount: tokens.length };
  }
}
