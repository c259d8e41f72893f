import { EVERYONE } from '../groups/group.ts';
import type { Subject } from '../subject.ts';
import { groupSubject, implicitGroupSubject, serviceSubject, subjectKey, userSubject } from '../subject.ts';
import { type Account, mayEnter } from '../users/account.ts';
import type { SuperAdmins } from '../users/authority.ts';
import { MAX_USER_ID_LENGTH, SERVICE_PREFIX } from '../users/user-fields.ts';
import type { Narrowing } from './narrowing.ts';

/** Someone about whom "may they?" is asked. */
export interface Principal {
  /** The user id, or `service:NAME`. */
  readonly userId: string;
  /** The subjects whose grants count: the principal, then its groups. */
  readonly subjectKeys: readonly string[];
  /** False for someone who may not enter, and so may do nothing. */
  readonly isActive: boolean;
  readonly isSuperAdmin: boolean;
  /** Set when acting through a narrowed token. */
  readonly narrowing: Narrowing | null;
}

export const EVERYONE_KEY = subjectKey(implicitGroupSubject(EVERYONE));

/** For the accounts in a store's cache, which are frozen. A key that was looked up before is found much sooner than a new copy of it. */
const keysOfCached = new WeakMap<Account, readonly string[]>();

/** The person, then their groups. */
export function subjectKeysOf(account: Account): readonly string[] {
  const known = keysOfCached.get(account);
  if (known) return known;
  const keys = [
    subjectKey(userSubject(account)),
    ...account.groups.map((group) => subjectKey(groupSubject(group))),
    ...account.outsideGroups.map((name) => subjectKey(implicitGroupSubject(name))),
    EVERYONE_KEY,
  ];
  if (Object.isFrozen(account)) keysOfCached.set(account, keys);
  return keys;
}

export function principalOfAccount(account: Account, superAdmins: SuperAdmins): Principal {
  return {
    userId: account.userId,
    subjectKeys: subjectKeysOf(account),
    isActive: mayEnter(account),
    isSuperAdmin: superAdmins.includes(account),
    narrowing: null,
  };
}

export function principalOfService(service: Pick<Subject, 'uid' | 'name'>): Principal {
  return {
    userId: SERVICE_PREFIX + service.name,
    subjectKeys: [subjectKey(serviceSubject(service))],
    isActive: true,
    isSuperAdmin: false,
    narrowing: null,
  };
}

/** A narrowed token never carries a super admin's general powers, and someone who is disabled has none. */
export function actsAsSuperAdmin(principal: Principal): boolean {
  return principal.isActive && principal.isSuperAdmin && principal.narrowing === null;
}

/** Someone unknown, who may do nothing. */
export function nobody(userId: string): Principal {
  const shown = userId.slice(0, MAX_USER_ID_LENGTH);
  return { userId: shown, subjectKeys: [], isActive: false, isSuperAdmin: false, narrowing: null };
}
