import { checkAuthority, ROLE_SUPER_ADMIN } from '../../domain/authorities/authority.ts';
import type { Call } from '../call.ts';
import { allOf, inPersonIfStrict, superAdmin, withAccounts } from '../policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case.ts';
import type { AccountManager } from '../users/account-manager.ts';
import type { User, UserDirectory } from '../users/user-directory.ts';

export interface AuthorityInput {
  readonly userId: string;
  readonly authority: string;
}

const promotesInPerson: PermissionPolicy<AuthorityInput> = (input, call, guard) =>
  input.authority === ROLE_SUPER_ADMIN ? inPersonIfStrict(input, call, guard) : undefined;

export class GrantAuthority implements UseCase<AuthorityInput, User> {
  readonly policy = allOf<AuthorityInput>(withAccounts, superAdmin, promotesInPerson);

  constructor(private readonly deps: { accountManager: AccountManager; userDirectory: UserDirectory }) {}

  async run({ userId, authority }: AuthorityInput, call: Call): Promise<User> {
    checkAuthority(authority);
    const account = await this.deps.userDirectory.accountFor(userId, call);
    return this.deps.userDirectory.view(await this.deps.accountManager.grantAuthority(account, authority, call));
  }
}
