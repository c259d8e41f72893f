import { batchesOf } from '../../domain/lists.ts';
import { fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import type { AccountManager } from '../accounts/account-manager.ts';

/** Each item with the account that has its name, if there is one. */
export async function* withStoredAccounts<T extends { readonly userId: string }>(
  items: readonly T[],
  accounts: AccountManager,
): AsyncGenerator<[T, Account | undefined][]> {
  for (const batch of batchesOf(items)) {
    const stored = await accounts.findMany(batch.map((item) => item.userId));
    yield batch.map((item) => [item, stored.get(fold(item.userId))]);
  }
}

export const count = (number: number): string => number.toLocaleString('en');
