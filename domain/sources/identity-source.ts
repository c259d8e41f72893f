import type { LogoutHandler, SsoHeartbeatHandler } from '../sessions/ports.ts';
import type { Account } from '../users/account.ts';
import type { OutsideIdentity } from '../users/outside-identity.ts';
import type { UserService } from '../users/user-service.ts';
import type { RedirectSignIn } from './redirect-sign-in.ts';

/** One line of `gatehouse doctor`. */
export interface Finding {
  readonly ok: boolean;
  /** It works, and may not be what was meant. */
  readonly isWarning?: boolean;
  readonly message: string;
}

export interface Recheck {
  readonly intervalMs: number;
  /** Null when the person has been removed or disabled. */
  lookUp(account: Account): Promise<OutsideIdentity | null>;
}

/**
 * An outside system that says who people are: what a profile adds. It has only the parts that its protocol offers.
 * Each part rejects with UNAVAILABLE when the system cannot be reached.
 */
export interface IdentitySource {
  /** Owns accounts, and prefixes the names of its groups. */
  readonly name: string;
  /** When not empty, only members of one of these may enter. */
  readonly allowedGroups?: readonly string[] | undefined;
  /** When not empty, only people with a verified email in one of these may enter. In lower case. */
  readonly allowedDomains?: readonly string[] | undefined;
  /** Without one, the people of this source are those who have signed in. */
  readonly directory?: UserService | undefined;
  readonly recheck?: Recheck | undefined;
  readonly redirect?: RedirectSignIn | undefined;
  readonly logoutHandler?: LogoutHandler | undefined;
  readonly heartbeatHandler?: SsoHeartbeatHandler | undefined;
  /**
   * Null for an unknown user or a wrong password alike. A source that knows one person by several names awaits
   * `beforeTrying` once it has found them, so that guesses count by the person.
   */
  verifyPassword?(
    username: string,
    password: string,
    beforeTrying?: (subjectId: string) => Promise<void>,
  ): Promise<OutsideIdentity | null>;
  /** Null for a bearer token that is not this source's. Rejects with UNAUTHENTICATED for a bad one that is. */
  verifyBearer?(token: string): Promise<OutsideIdentity | null>;
  diagnose?(username: string | undefined): Promise<Finding[]>;
  close?(): Promise<void>;
}
