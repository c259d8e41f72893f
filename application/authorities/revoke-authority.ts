import { ROLE_SUPER_ADMIN, ROLE_USER, type SuperAdmins } from '../../domain/authorities/authority.ts';
import type { Call } from '../call.ts';
import { allOf, superAdmin, withAccounts } from '../policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case.ts';
import type { AccountManager } from '../users/account-manager.ts';
import { notSelf } from '../users/policies.ts';
import type { User, UserDirectory } from '../users/user-directory.ts';
import type { AuthorityInput } from './grant-authority.ts';

const notDemotingSelf: PermissionPolicy<AuthorityInput> = (input, call, guard) =>
  [ROLE_USER, ROLE_SUPER_ADMIN].includes(input.authority) ? notSelf(input, call, guard) : undefined;

export class RevokeAuthority implements UseCase<AuthorityInput, User> {
  readonly policy = allOf(withAccounts, superAdmin, notDemotingSelf);

  constructor(
    private readonly accounts: AccountManager,
    private readonly directory: UserDirectory,
    private readonly superAdmins: SuperAdmins,
  ) {}

  async run({ userId, authority }: AuthorityInput, call: Call): Promise<User> {
    let account = await this.directory.accountFor(userId, call);
    if (authority === ROLE_SUPER_ADMIN) this.superAdmins.refuseToDemote(account.userId);
    account = await this.accounts.revokeAuthority(account, authority, call);
    // So that giving the authority back does not reopen old sessions.
    if (authority === ROLE_USER) account = await this.accounts.endSessions(account, call);
    return this.directory.view(account);
  }
}
