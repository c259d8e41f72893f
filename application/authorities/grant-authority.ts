import { checkAuthority } from '../../domain/authorities/authority.ts';
import type { Call } from '../call.ts';
import { allOf, superAdmin, withAccounts } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import type { People, User } from '../users/people.ts';
import type { AuthorityBook } from './authority-book.ts';

export interface AuthorityInput {
  readonly userId: string;
  readonly authority: string;
}

export class GrantAuthority implements UseCase<AuthorityInput, User> {
  readonly policy = allOf(withAccounts, superAdmin);

  constructor(
    private readonly authorities: AuthorityBook,
    private readonly people: People,
  ) {}

  async run({ userId, authority }: AuthorityInput, call: Call): Promise<User> {
    checkAuthority(authority);
    const account = await this.people.accountFor(userId, call);
    return this.people.view(await this.authorities.grant(account, authority, call));
  }
}
