import { withEnabled } from '../../domain/users/account.ts';
import type { Call } from '../call.ts';
import { allOf, withAccounts } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import type { AccountBook } from './account-book.ts';
import type { People, User } from './people.ts';
import { canManageUser, notDisablingSelf } from './policies.ts';

interface Input {
  readonly userId: string;
  readonly enabled: boolean;
}

export class SetUserEnabled implements UseCase<Input, User> {
  readonly policy = allOf<Input>(withAccounts, canManageUser, notDisablingSelf);

  constructor(
    private readonly accounts: AccountBook,
    private readonly people: People,
  ) {}

  async run({ userId, enabled }: Input, call: Call): Promise<User> {
    const account = await this.people.accountFor(userId, call);
    return this.people.view(await this.accounts.change(account, call, (current) => withEnabled(current, enabled)));
  }
}
