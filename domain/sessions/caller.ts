import type { Principal } from '../access/principal.ts';
import { type Subject, userSubject } from '../subject.ts';
import type { Token } from '../tokens/token.ts';
import type { Account } from '../users/account.ts';
import type { Session } from './session.ts';

/** Whoever is making a request, with the proof that they gave. */
export interface Caller extends Principal {
  readonly via: 'session' | 'basic' | 'token' | 'vouched' | 'trusted' | 'link';
  /** Null for a service, the shell, and the one user of the `default` profile. */
  readonly account: Account | null;
  readonly session: Session | null;
  readonly token: Token | null;
  /** For a caller with neither a session nor a token, whose source says that it checked one. */
  readonly secondFactor?: 'provider';
  /** For such a caller too: rejects with UNAUTHENTICATED if their proof no longer stands at its source. */
  readonly reconfirm?: () => Promise<void>;
}

/** A caller that needs no proof and passes every check. */
export function trustedCaller(userId: string): Caller {
  return {
    userId,
    subjectKeys: [],
    isActive: true,
    isSuperAdmin: true,
    narrowing: null,
    via: 'trusted',
    account: null,
    session: null,
    token: null,
  };
}

/** Null for the shell and the one user of the `default` profile, who have no record. */
export function ownSubject({ account, token }: Caller): Subject | null {
  return account ? userSubject(account) : (token?.owner ?? null);
}
