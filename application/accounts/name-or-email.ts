import type { Account } from '../../domain/users/account.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';

/** A username wins over an email, and an email counts only if it is that of one local account. */
export async function findByNameOrEmail(users: UserRepository, typed: string): Promise<Account | null> {
  const named = await users.findByUserId(typed);
  if (named || !typed.includes('@')) return named;
  const [only = null, another] = (await users.findLocalByEmail?.(typed)) ?? [];
  return another ? null : only;
}
