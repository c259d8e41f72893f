// The bindings of the session ports that a profile gets unless it brings its own.

import { type Caller, trustedCaller } from '../../domain/sessions/caller.ts';
import type { LogoutHandler, Redirect, SsoHeartbeatHandler, UserInfoHolder } from '../../domain/sessions/ports.ts';
import type { Session } from '../../domain/sessions/session.ts';
import { FIRST_ADMIN_ID } from '../../domain/users/account.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

export const SIGNED_OUT_PAGE: Redirect = { redirectTo: '/signin?#/logout' };
export const HEARTBEAT_PAGE: Redirect = { redirectTo: '/default_sso_heartbeat.html' };

export const singleUserInfoHolder: UserInfoHolder = { getUser: async () => trustedCaller(FIRST_ADMIN_ID) };
export const homeLogoutHandler: LogoutHandler = { logout: async () => ({ redirectTo: '/' }) };

/** Asks the source that opened the session. */
export class SourceLogoutHandler implements LogoutHandler {
  constructor(private readonly deps: CoreNeeds<'signInMethods'>) {}

  async logout(session: Session | null): Promise<Redirect> {
    const handler = session && this.deps.signInMethods.source(session.source)?.logoutHandler;
    return handler ? handler.logout(session) : SIGNED_OUT_PAGE;
  }
}

/** Asks the source that opened the session. */
export class SourceHeartbeatHandler implements SsoHeartbeatHandler {
  constructor(private readonly deps: CoreNeeds<'signInMethods'>) {}

  async heartbeat(caller: Caller): Promise<Redirect> {
    const handler = caller.session && this.deps.signInMethods.source(caller.session.source)?.heartbeatHandler;
    return handler ? handler.heartbeat(caller) : HEARTBEAT_PAGE;
  }
}
