import type { SetUpOrigin } from '../../domain/audit/audit-entry.ts';
import { refusal, unauthenticated } from '../../domain/errors.ts';
import type { Requirement, UnmetRequirement } from '../../domain/factors/second-factor.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import { type Caller, trustedCaller } from '../../domain/sessions/caller.ts';
import type { RequestInfo } from '../../domain/sessions/ports.ts';
import type { Session } from '../../domain/sessions/session.ts';
import type { Account } from '../../domain/users/account.ts';
import type { SystemActor } from '../../domain/users/user-fields.ts';

/** One request, as the use cases see it. It is passed by hand, so no request can see another's user. */
export interface Call {
  /** Signing in or out changes it for the rest of the request. */
  caller: Caller | null;
  /** A session that does not count until this is met. Its person is kept out of `caller`, so nothing serves them by mistake. */
  unfinished?: { readonly caller: Caller; readonly refusal: UnmetRequirement } | undefined;
  /** A portal that has shown its secret, to ask about its own policy. */
  portal?: Portal;
  /** Set while one is being applied. */
  readonly setUp?: SetUpOrigin;
  hasTriedPassword: boolean;
  readonly address: string;
  readonly network: string;
  readonly userAgent: string;
}

const MAX_USER_AGENT_LENGTH = 256;

export function anonymousCall(request: Pick<RequestInfo, 'address' | 'network' | 'header'>): Call {
  return {
    caller: null,
    hasTriedPassword: false,
    address: request.address,
    network: request.network,
    userAgent: request.header('user-agent')?.slice(0, MAX_USER_AGENT_LENGTH) ?? '',
  };
}

/** For Gatehouse's own start-up, and for commands: whoever can open the store can do anything already. */
export function trustedCall(actor: SystemActor): Call {
  return { caller: trustedCaller(actor), hasTriedPassword: false, address: '', network: '', userAgent: '' };
}

export function callerOf(call: Pick<Call, 'caller' | 'unfinished'>): Caller {
  if (!call.caller) throw call.unfinished?.refusal ?? unauthenticated();
  return call.caller;
}

/** For the few things that someone may do whose sign-in still lacks this. */
export function callerDespite(requirement: Requirement, call: Call): Caller {
  const { caller, unfinished } = call;
  return !caller && unfinished?.refusal.requirement === requirement ? unfinished.caller : callerOf(call);
}

export function sessionOf(call: Pick<Call, 'caller' | 'unfinished'>): Session {
  const { session } = callerOf(call);
  if (!session) throw unauthenticated();
  return session;
}

export function ownAccountOf(call: Pick<Call, 'caller'>): Account {
  const { account, userId } = callerOf(call);
  if (!account) throw refusal('needsAccount', { userId });
  return account;
}
