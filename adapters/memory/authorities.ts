import type { AuthorityRepository } from '../../domain/authorities/authority-repository.ts';
import { sortedAuthorities } from '../storage/accounts.ts';
import type { AccountTable } from './users.ts';

export function memoryAuthorities(accounts: AccountTable): AuthorityRepository {
  return {
    grant: async (uid, authority) =>
      accounts.change(uid, (account) =>
        account.authorities.includes(authority)
          ? null
          : { ...account, authorities: sortedAuthorities([...account.authorities, authority]) },
      ),
    revoke: async (uid, authority) =>
      accounts.change(uid, (account) =>
        account.authorities.includes(authority)
          ? { ...account, authorities: account.authorities.filter((held) => held !== authority) }
          : null,
      ),
  };
}
