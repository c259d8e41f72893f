// What the three stores must do alike with an account.
import { type GatehouseError, refusal } from '../../domain/errors.ts';
import type { Membership } from '../../domain/groups/group.ts';
import { compareText, fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';

export function sortedAuthorities(authorities: readonly string[]): string[] {
  return [...new Set(authorities)].sort(compareText);
}

/** Without whatever else a caller's group has. */
export const storedMembership = ({ uid, name, addedBy, addedAt }: Membership): Membership => ({
  uid,
  name,
  ...(addedBy !== undefined && { addedBy }),
  ...(addedAt !== undefined && { addedAt }),
});

/** Each group once. */
export function sortedGroups(groups: readonly Membership[]): Membership[] {
  const byUid = new Map(groups.map((group) => [group.uid, storedMembership(group)]));
  return [...byUid.values()].sort((a, b) => compareText(a.uid, b.uid));
}

/** The form in which an account is stored and read back. */
export function withSortedLists(account: Account): Account {
  return { ...account, authorities: sortedAuthorities(account.authorities), groups: sortedGroups(account.groups) };
}

/** The part of an account that `update` replaces. */
export function updatableFields({ uid, userId, authorities, groups, createdAt, ...fields }: Account) {
  return fields;
}

/** Kept apart, so that a keyword cannot match across two of them. */
export function searchedTexts({
  userId,
  name,
  email,
}: Pick<Account, 'userId' | 'name' | 'email'>): [string, string, string] {
  return [fold(userId), fold(name ?? ''), fold(email ?? '')];
}

export const subjectIdTaken = (): GatehouseError => refusal('personHasAccount');
