import { userSubject } from '../../domain/access/subject.ts';
import { withEnabled } from '../../domain/users/account.ts';
import type { GrantBook } from '../access/grant-book.ts';
import type { Call } from '../call.ts';
import { allOf, withAccounts } from '../policies.ts';
import type { TokenBook } from '../tokens/token-book.ts';
import type { UseCase } from '../use-case.ts';
import type { AccountBook } from './account-book.ts';
import { type AboutUser, canManageUser, notSelf } from './policies.ts';

export class DeleteUser implements UseCase<AboutUser, boolean> {
  readonly policy = allOf(withAccounts, canManageUser, notSelf);

  constructor(
    private readonly accounts: AccountBook,
    private readonly tokens: TokenBook,
    private readonly grants: GrantBook,
  ) {}

  async run({ userId }: AboutUser, call: Call): Promise<boolean> {
    // Access ends with the first write and the record goes last, so an interrupted deletion is safe and can be run again.
    const account = await this.accounts.require(userId);
    await this.accounts.change(account, call, (current) => withEnabled(current, false));
    await this.tokens.revokeAllOf(userSubject(account), call);
    await this.grants.revokeAllOf(userSubject(account), call);
    return this.accounts.remove(account, call);
  }
}
