import { GatehouseError, unavailable } from '../../domain/errors.ts';
import { batchesOf } from '../../domain/lists.ts';
import { fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import type { AuditEvent, AuditTrail } from '../audit/audit-trail.ts';
import type { Call } from '../call.ts';
import type { AccountManager } from '../users/account-manager.ts';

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

/** For work of many writes. If it stops halfway, for whatever reason, its entry stays in the log unconfirmed. */
export async function audited(
  audit: AuditTrail,
  call: Call,
  event: AuditEvent,
  work: () => Promise<void>,
): Promise<void> {
  await audit.change(call, [event], async () => {
    await work().catch((error: unknown) => {
      if (!(error instanceof GatehouseError)) throw error;
      throw unavailable(`${error.message} The work stopped halfway: run it again to finish it.`, error);
    });
    return true;
  });
}

export const count = (number: number): string => number.toLocaleString('en');
