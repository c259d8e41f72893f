import type { OutsideIdentity } from '../users/outside-identity.ts';
import type { Caller } from './caller.ts';
import type { Session } from './session.ts';

export type Authorization =
  | { readonly scheme: 'basic'; readonly username: string; readonly password: string }
  | { readonly scheme: 'token'; readonly secret: string };

/** What a request says about its sender, free of any transport. */
export interface RequestInfo {
  readonly address: string;
  /** The address, or for IPv6 its /64, which one machine can roam freely. */
  readonly network: string;
  readonly sessionSecret: string | null;
  /** A browser may hold the cookie more than once, for several domains or paths. These are the later copies. */
  readonly otherSessionSecrets?: readonly string[] | undefined;
  readonly authorization: Authorization | null;
  /** By lower-case name. */
  header(name: string): string | undefined;
}

export interface UserInfoHolder {
  /**
   * This request's user, or null for nobody. It is handed the request and keeps no state, so concurrent requests cannot
   * see each other's user. An outside identity gets an account at first sight.
   */
  getUser(request: RequestInfo): Promise<Caller | OutsideIdentity | null>;
}

/** An absolute URL, or a path that starts with `/` and is taken from Gatehouse's own root. */
export interface Redirect {
  readonly redirectTo: string;
}

export interface LogoutHandler {
  /** Where the browser goes next. The session, if there was one, has already ended. */
  logout(session: Session | null): Promise<Redirect>;
}

export interface SsoHeartbeatHandler {
  /** Where the hidden frame goes next. Rejecting with UNAUTHENTICATED ends the session. */
  heartbeat(caller: Caller): Promise<Redirect>;
}
