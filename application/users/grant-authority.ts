import { checkAuthority, ROLE_SUPER_ADMIN } from '../../domain/users/authority.ts';
import type { User } from '../accounts/user-directory.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { allOf, inPersonIfStrict, superAdmin, withAccounts } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';

export interface AuthorityInput {
  readonly userId: string;
  readonly authority: string;
}

const promotesInPerson: PermissionPolicy<AuthorityInput> = (input, call, guard) =>
  input.authority === ROLE_SUPER_ADMIN ? inPersonIfStrict(input, call, guard) : undefined;

export class GrantAuthority implements UseCase<AuthorityInput, User> {
  readonly policy = allOf<AuthorityInput>(withAccounts, superAdmin, promotesInPerson);

  constructor(private readonly deps: Needs<'accountWriter' | 'userDirectory'>) {}

  async run({ userId, authority }: AuthorityInput, call: Call): Promise<User> {
    checkAuthority(authority);
    const account = await this.deps.userDirectory.accountFor(userId, call);
    return this.deps.userDirectory.view(await this.deps.accountWriter.grantAuthority(account, authority, call));
  }
}
