import { actsAsSuperAdmin } from '../../domain/access/principal.ts';
import { refusal } from '../../domain/errors.ts';
import { callerOf } from '../use-case/call.ts';
import { allOf, inPersonIfStrict, isSelf, notNarrowed } from '../use-case/policies.ts';
import type { PermissionPolicy } from '../use-case/use-case.ts';

export interface AboutUser {
  readonly userId: string;
}

export interface AboutUserOrSelf {
  readonly userId?: string | undefined;
}

/** Anyone signed in may look people up, but a narrowed token only if it includes some work that is about people. */
export const canLookUpPeople: PermissionPolicy = async (_, call, guard) => {
  const { narrowing } = callerOf(call);
  if (narrowing && !(await guard.isAboutPeople(narrowing))) await notNarrowed(_, call, guard);
};

export const canManageUser: PermissionPolicy<AboutUser> = async ({ userId }, call, guard) => {
  const caller = callerOf(call);
  await guard.requireDuty(caller, 'manageUsers');
  if (actsAsSuperAdmin(caller)) return;
  if (await guard.isSuperAdmin(userId)) throw refusal('managingSuperAdmin');
};

export const selfOrCanManageUser: PermissionPolicy<AboutUserOrSelf> = (input, call, guard) => {
  const { userId } = input;
  const isOwn = userId === undefined || isSelf(userId, call);
  return isOwn ? notNarrowed(input, call, guard) : canManageUser({ userId }, call, guard);
};

export const notSelf: PermissionPolicy<AboutUser> = ({ userId }, call) => {
  if (isSelf(userId, call)) throw refusal('managingSelf');
};

export const notDisablingSelf: PermissionPolicy<AboutUser & { readonly enabled?: boolean | undefined }> = (
  input,
  call,
  guard,
) => (input.enabled === false ? notSelf(input, call, guard) : undefined);

/** Whoever sets a password can sign in with it, so they must hold all that its account holds. */
const gainsNothingByPassword: PermissionPolicy<AboutUser> = async ({ userId }, call, guard) => {
  const caller = callerOf(call);
  const isSuperAdmin = actsAsSuperAdmin(caller);
  if (isSelf(userId, call) && (guard.defences.has('presentPasswordForAll') || !isSuperAdmin)) {
    throw refusal('currentPasswordNeeded');
  }
  if (!isSuperAdmin && !(await guard.holdsAllOf(caller, userId))) {
    throw refusal('passwordOfStrongerUser');
  }
};

/** Also for all that is as good as a password: a link, and the removal of factors. */
export const canSetPassword = allOf(canManageUser, gainsNothingByPassword, inPersonIfStrict);

/** Once there is "Forgot password?", a new email is as good as a new password. */
export const canSetEmail: PermissionPolicy<AboutUser & { readonly email?: string | undefined }> = async (
  input,
  call,
  guard,
) => {
  const { userId, email } = input;
  const caller = callerOf(call);
  const isGuarded = guard.defences.has('emailsAsPasswords') || (guard.sendsMail && !actsAsSuperAdmin(caller));
  if (!isGuarded || email === undefined || ((await guard.accountOf(userId))?.email ?? '') === email.trim()) return;
  if (isSelf(userId, call)) {
    if (caller.token) throw refusal('emailChangeByToken');
    if (caller.session) guard.requireRecent(caller.session);
    return;
  }
  await inPersonIfStrict(input, call, guard);
  if (!actsAsSuperAdmin(caller) && !(await guard.holdsAllOf(caller, userId))) {
    throw refusal('emailOfStrongerUser');
  }
};
