// Changes for the stores that rewrite a whole record in one step. Each gives null when there is nothing to change.

import type { Membership } from '../../domain/groups/group.ts';
import { ENDED, type TokenFamily } from '../../domain/provider/token-family.ts';
import type { Session } from '../../domain/sessions/session.ts';
import type { NextSecret, Token } from '../../domain/tokens/token.ts';
import type { Account } from '../../domain/users/account.ts';
import type { AuthorityRepository } from '../../domain/users/authority-repository.ts';
import { sortedAuthorities, sortedGroups } from './accounts.ts';

export type Change<T> = (record: T) => T | null;

export function authoritiesBy(change: (uid: string, change: Change<Account>) => Promise<boolean>): AuthorityRepository {
  const edit = (uid: string, next: (held: readonly string[]) => string[] | null): Promise<boolean> =>
    change(uid, (account) => {
      const authorities = next(account.authorities);
      return authorities && { ...account, authorities };
    });
  return {
    grant: (uid, added) => edit(uid, (held) => (held.includes(added) ? null : sortedAuthorities([...held, added]))),
    revoke: (uid, gone) => edit(uid, (held) => (held.includes(gone) ? held.filter((it) => it !== gone) : null)),
  };
}

export function joinGroup(group: Membership): Change<Account> {
  return (account) =>
    account.groups.some(({ uid }) => uid === group.uid)
      ? null
      : { ...account, groups: sortedGroups([...account.groups, group]) };
}

export function leaveGroup(groupUid: string): Change<Account> {
  return (account) => {
    const groups = account.groups.filter(({ uid }) => uid !== groupUid);
    return groups.length === account.groups.length ? null : { ...account, groups };
  };
}

export function touchSession(lastSeenAt: number, expiresAt: number): Change<Session> {
  return (session) => (session.lastSeenAt <= lastSeenAt ? { ...session, lastSeenAt, expiresAt } : null);
}

export const rotatedFields = ({ secretHash, hint, madeBy }: NextSecret) => ({
  secretHash,
  hint,
  needsRotation: false,
  ...(madeBy !== undefined && { madeBy }),
});

export function rotateToken(oldHash: string, next: NextSecret): Change<Token> {
  return (token) => (token.secretHash === oldHash ? { ...token, ...rotatedFields(next) } : null);
}

export function nextVersionOf<T extends { readonly version: number }>(next: T): Change<T> {
  return (stored) => (stored.version === next.version - 1 ? next : null);
}

export function advanceFamily(turn: number): Change<TokenFamily> {
  return (family) => (family.turn === turn ? { ...family, turn: turn + 1 } : null);
}

export function beginFamily(expiresAt: number): Change<TokenFamily> {
  return (family) => (family.turn === 0 ? { ...family, turn: 1, expiresAt } : null);
}

export function editFamily(edit: (family: TokenFamily) => Partial<TokenFamily> | null): Change<TokenFamily> {
  return (family) => {
    const fields = edit(family);
    return fields && { ...family, ...fields };
  };
}

export const endFamily: Change<TokenFamily> = (family) => ({ ...family, turn: ENDED });
