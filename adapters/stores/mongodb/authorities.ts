import type { Account } from '../../../domain/users/account.ts';
import type { AuthorityRepository } from '../../../domain/users/authority-repository.ts';
import type { Records } from './records.ts';

export function mongoAuthorities(accounts: Records<Account>): AuthorityRepository {
  return {
    grant: (uid, authority) =>
      accounts.update({ _id: uid, authorities: { $ne: authority } }, { $push: { authorities: authority } }),
    revoke: (uid, authority) =>
      accounts.update({ _id: uid, authorities: authority }, { $pull: { authorities: authority } }),
  };
}
