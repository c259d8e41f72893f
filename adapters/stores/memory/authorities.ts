import type { AuthorityRepository } from '../../../domain/users/authority-repository.ts';
import { addAuthority, dropAuthority } from '../changes.ts';
import type { AccountTable } from './users.ts';

export function memoryAuthorities(accounts: AccountTable): AuthorityRepository {
  return {
    grant: async (uid, authority) => accounts.change(uid, addAuthority(authority)),
    revoke: async (uid, authority) => accounts.change(uid, dropAuthority(authority)),
  };
}
