import type { Account } from '../../../domain/users/account.ts';
import type { AuthorityRepository } from '../../../domain/users/authority-repository.ts';
import { addAuthority, dropAuthority } from '../changes.ts';
import type { Table } from './table.ts';

export function sqliteAuthorities(accounts: Table<Account>): AuthorityRepository {
  return {
    grant: (uid, authority) => accounts.update('uid = ?', [uid], addAuthority(authority)),
    revoke: (uid, authority) => accounts.update('uid = ?', [uid], dropAuthority(authority)),
  };
}
