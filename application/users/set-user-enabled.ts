import { withEnabled } from '../../domain/users/account.ts';
import { canManageUser, notDisablingSelf } from '../accounts/policies.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { allOf, withAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly userId: string;
  readonly enabled: boolean;
}

export class SetUserEnabled implements UseCase<Input, User> {
  readonly policy = allOf<Input>(withAccounts, canManageUser, notDisablingSelf);

  constructor(private readonly deps: Needs<'accountManager' | 'userDirectory'>) {}

  async run({ userId, enabled }: Input, call: Call): Promise<User> {
    const account = await this.deps.userDirectory.accountFor(userId, call);
    if (!enabled) return this.deps.userDirectory.view(await this.deps.accountManager.disable(account, call));
    return this.deps.userDirectory.view(
      await this.deps.accountManager.change(account, call, (current) => withEnabled(current, true)),
    );
  }
}
