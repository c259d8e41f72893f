import { ROLE_SUPER_ADMIN, ROLE_USER } from '../../domain/users/authority.ts';
import { notSelf } from '../accounts/policies.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { allOf, superAdmin, withAccounts } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { AuthorityInput } from './grant-authority.ts';

const notDemotingSelf: PermissionPolicy<AuthorityInput> = (input, call, guard) =>
  [ROLE_USER, ROLE_SUPER_ADMIN].includes(input.authority) ? notSelf(input, call, guard) : undefined;

export class RevokeAuthority implements UseCase<AuthorityInput, User> {
  readonly policy = allOf(withAccounts, superAdmin, notDemotingSelf);

  constructor(private readonly deps: Needs<'superAdmins' | 'accountManager' | 'accountWriter' | 'userDirectory'>) {}

  async run({ userId, authority }: AuthorityInput, call: Call): Promise<User> {
    let account = await this.deps.userDirectory.accountFor(userId, call);
    if (authority === ROLE_SUPER_ADMIN) this.deps.superAdmins.refuseToDemote(account.userId);
    account = await this.deps.accountWriter.revokeAuthority(account, authority, call);
    // So that giving the authority back does not reopen old sessions.
    if (authority === ROLE_USER) account = await this.deps.accountManager.endSessions(account, call);
    return this.deps.userDirectory.view(account);
  }
}
