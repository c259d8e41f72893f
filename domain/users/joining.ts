import { EVERYONE, isImplicitGroup } from '../groups/group.ts';
import type { Subject } from '../subject.ts';
import { fold } from '../text.ts';
import type { Account } from './account.ts';

/** Who put a person in a group, and when. Each is null where it is not known. */
export interface Joining {
  /** For an outside group, the source in brackets, since it does not say who made the change there. */
  readonly addedBy: string | null;
  readonly addedAt: number | null;
}

export const NO_JOINING: Joining = { addedBy: null, addedAt: null };

/** As far as the account itself says. */
export function joiningOf(account: Account, { kind, uid, name }: Subject): Joining {
  if (kind !== 'group') return NO_JOINING;
  if (uid === EVERYONE) return { addedBy: null, addedAt: account.createdAt };
  if (isImplicitGroup(name)) {
    const place = account.outsideGroups.findIndex((it) => fold(it) === uid);
    return { addedBy: `(${account.source})`, addedAt: account.outsideGroupDates?.[place] ?? null };
  }
  const { addedBy = null, addedAt = null } = account.groups.find((it) => it.uid === uid) ?? {};
  return { addedBy, addedAt };
}

/** Dates the outside groups that the change adds. `before` is null for a new account. */
export function withOutsideGroupDates(before: Account | null, after: Account, now: number): Account {
  const [earlier, { outsideGroups }] = [before?.outsideGroups ?? [], after];
  if (earlier.length === outsideGroups.length && earlier.every((name, i) => name === outsideGroups[i])) return after;
  const dates = new Map(earlier.map((name, i) => [fold(name), before?.outsideGroupDates?.[i]]));
  const dateOf = (key: string): number | null => (dates.has(key) ? (dates.get(key) ?? null) : now);
  return { ...after, outsideGroupDates: outsideGroups.map(fold).map(dateOf) };
}
