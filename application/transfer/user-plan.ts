import type { Defences } from '../../domain/defences.ts';
import { MAX_GROUPS_PER_USER } from '../../domain/groups/group.ts';
import { because, type Explanation } from '../../domain/reasons/explanation.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import type { Session } from '../../domain/sessions/session.ts';
import { fold } from '../../domain/text.ts';
import type { RowProblem } from '../../domain/transfer/user-file.ts';
import type { FirstPassword } from '../../domain/users/account.ts';
import { type Account, LOCAL_SOURCE, withEnabled, withPassword } from '../../domain/users/account.ts';
import { changedNameParts, type NameParts } from '../../domain/users/name-parts.ts';
import { awaitsInvitation } from './bulk-inviter.ts';
import type { ListedUser } from './check-user-rows.ts';

export type RowAction = 'CREATE' | 'UPDATE' | 'KEEP' | 'INVALID';

export interface PlannedUser {
  readonly user: ListedUser;
  readonly action: RowAction;
  readonly problem?: RowProblem;
  /** After the import, nothing will open the account. */
  readonly needsInvitation?: boolean;
  /** The account that is kept has another email, so the row may be about someone else. */
  readonly isNamesake?: boolean;
  /** The account is disabled, and the row enables it. */
  readonly isEnabledAgain?: boolean;
}

type Replacements = Partial<Pick<ListedUser, 'name' | 'email' | 'enabled' | 'passwordHash'>> & NameParts;

/** What is undefined keeps its value. Returns the account itself when nothing differs. */
export function overwritten(
  account: Account,
  fields: Replacements,
  spare: Session | null = null,
  firstPassword: FirstPassword | null = null,
): Account {
  const { name = account.name, email = account.email, enabled = account.enabled, passwordHash } = fields;
  const parts = changedNameParts(account, fields);
  const isSame = name === account.name && email === account.email && Object.keys(parts).length === 0;
  const renamed = isSame ? account : { ...account, name, ...parts, email };
  const edited = withEnabled(renamed, enabled);
  return passwordHash && passwordHash !== account.passwordHash
    ? withPassword(edited, passwordHash, spare, firstPassword)
    : edited;
}

function groupsToJoin(user: ListedUser, account: Account): string[] {
  const held = new Set(account.groups.map((group) => fold(group.name)));
  return user.groups.filter((name) => !held.has(fold(name)));
}

export const hasPassword = (user: ListedUser): boolean => (user.password ?? user.passwordHash) !== undefined;

interface Planner {
  readonly overwrite: boolean;
  readonly by: Caller;
  readonly defences: Defences;
}

export function planUser(
  user: ListedUser,
  account: Account | undefined,
  { overwrite, by, defences }: Planner,
): PlannedUser {
  if (!account) return { user, action: 'CREATE', needsInvitation: !hasPassword(user) && user.enabled !== false };
  if (!overwrite) {
    const isNamesake = !!user.email && !!account.email && fold(user.email) !== fold(account.email);
    return { user, action: 'KEEP', needsInvitation: awaitsInvitation(account), isNamesake };
  }
  const invalid = (column: RowProblem['column'], why: Explanation): PlannedUser => ({
    user,
    action: 'INVALID',
    problem: { line: user.line, column, ...why },
  });
  if (account.source !== LOCAL_SOURCE) {
    return invalid('username', because('rowOfOutsider', { source: account.source }));
  }
  if (user.enabled === false && account.uid === by.account?.uid) {
    return invalid('enabled', because('disablingSelf'));
  }
  if (defences.has('presentPasswordForAll') && hasPassword(user) && account.uid === by.account?.uid) {
    return invalid('password', because('currentPasswordNeeded'));
  }
  const joining = groupsToJoin(user, account).length;
  if (account.groups.length + joining > MAX_GROUPS_PER_USER) {
    return invalid('groups', because('tooManyGroupsInRow', { most: MAX_GROUPS_PER_USER }));
  }
  const after = overwritten(account, user);
  const differs = joining > 0 || user.password !== undefined || after !== account;
  return {
    user,
    action: differs ? 'UPDATE' : 'KEEP',
    needsInvitation: !hasPassword(user) && awaitsInvitation(after),
    isEnabledAgain: after.enabled && !account.enabled,
  };
}
