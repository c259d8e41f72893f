import { FIRST_ADMIN_ID, mayEnter } from '../../domain/users/account.ts';
import type { Needs } from '../needs.ts';

/** Strangers try the name that every installation starts with. */
export async function defaultAccountGap({ defences, users }: Needs<'defences' | 'users'>): Promise<string | null> {
  const account = defences.has('noDefaultAccount') && (await users.findByUserId(FIRST_ADMIN_ID));
  if (!account || !mayEnter(account)) return null;
  return `The default account ${FIRST_ADMIN_ID} is enabled. Make another super admin, and disable it. In a new store, set GATEHOUSE_ADMIN_NAME.`;
}
