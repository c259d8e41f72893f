// The permission policies that many use cases share. Those of a single concept stand in its folder.
import type { Duty } from '../../domain/access/policy-definition.ts';
import { refusal } from '../../domain/errors.ts';
import type { Requirement } from '../../domain/factors/second-factor.ts';
import { fold } from '../../domain/text.ts';
import { type Call, callerDespite, callerOf, sessionOf } from './call.ts';
import type { PermissionPolicy } from './use-case.ts';

export function allOf<Input>(...policies: PermissionPolicy<Input>[]): PermissionPolicy<Input> {
  return async (input, call, guard) => {
    for (const policy of policies) await policy(input, call, guard);
  };
}

const narrowedOut = (): Error => refusal('tokenNarrowed');

export const anyone: PermissionPolicy = () => {};

export const signedIn: PermissionPolicy = (_, call) => {
  callerOf(call);
};

export const bySession: PermissionPolicy = (_, call) => {
  sessionOf(call);
};

export const notNarrowed: PermissionPolicy = (_, call) => {
  if (callerOf(call).narrowing) throw narrowedOut();
};

/** As `notNarrowed`, and also for someone whose sign-in still lacks this. */
export function notNarrowedDespite(requirement: Requirement): PermissionPolicy {
  return (_, call) => {
    if (callerDespite(requirement, call).narrowing) throw narrowedOut();
  };
}

export const superAdmin: PermissionPolicy = (_, call, guard) => {
  if (!guard.passesAsSuperAdmin(callerOf(call))) throw refusal('needsSuperAdmin');
};

export const shellOnly: PermissionPolicy = (_, call) => {
  if (callerOf(call).via !== 'trusted') throw refusal('commandLineOnly');
};

export const wherePasswordsAreTaken: PermissionPolicy = (_, __, guard) => {
  if (!guard.methods.takesPasswords) throw refusal('noPasswordSignIn');
};

/** A session may have been left open, whereas any other proof comes with each request. */
export const recentIfStrict: PermissionPolicy = (_, call, guard) => {
  const { session } = callerOf(call);
  if (session && guard.defences.has('recentSignIn')) guard.requireRecent(session);
};

/** For what makes a way in that would outlast the token which asked for it. */
export const inPersonIfStrict: PermissionPolicy = (input, call, guard) => {
  if (callerOf(call).token && guard.defences.has('noWayInByToken')) {
    throw refusal('notByTokenIfStrict');
  }
  return recentIfStrict(input, call, guard);
};

/** Any of these duties. */
export function onDuty(duty: Duty, ...others: Duty[]): PermissionPolicy {
  return (_, call, guard) => guard.requireDuty(callerOf(call), duty, ...others);
}

export const withAccounts: PermissionPolicy = (_, __, guard) => guard.methods.requireAccounts();

export const withLocalAccounts: PermissionPolicy = (_, __, guard) => {
  if (!guard.methods.hasLocalAccounts) throw refusal('noLocalAccounts');
};

/** A user id that is left out means the caller. */
export function isSelf(userId: string | null | undefined, call: Call): boolean {
  return userId == null || fold(userId.trim()) === fold(callerOf(call).userId);
}
