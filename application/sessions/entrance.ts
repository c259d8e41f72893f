import {
  isOpen,
  isOpenOrIdle,
  MAX_SESSIONS_PER_USER,
  type Session,
  sessionDeadline,
  sessionEnd,
  sidOf,
} from '../../domain/sessions/session.ts';
import type { Account, Language } from '../../domain/users/account.ts';
import type { SecondFactor } from '../../domain/users/factors.ts';
import type { User, UserDirectory } from '../accounts/user-directory.ts';
import type { ClientSessions } from '../credentials/client-sessions.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import { personCaller } from './callers.ts';
import type { SignInRecorder } from './sign-in-recorder.ts';
import type { SignInRequirements } from './sign-in-requirements.ts';

interface Opening
  extends Partial<Pick<Session, 'sourceSessionId' | 'sourceData' | 'authenticatedAt' | 'isPasswordless'>> {
  /** The secrets of the sessions that the browser had, which end. */
  readonly replaces: readonly string[];
  readonly secondFactor?: SecondFactor | undefined;
  /** Of the page on which they signed in. */
  readonly language?: Language | undefined;
  /** They chose "Stay signed in". It counts only where that is offered. */
  readonly remember?: boolean | undefined;
}

/** What the browser brings to a sign-in. */
export type Browser = Pick<Opening, 'replaces' | 'language' | 'remember'>;

/** An account, and what has opened it beside a password. */
export interface Proven extends Pick<Opening, 'secondFactor' | 'isPasswordless'> {
  readonly account: Account;
}

export interface SignedIn {
  readonly user: User;
  readonly sessionSecret: string;
}

interface Deps extends CoreNeeds<'sessions' | 'continuations' | 'superAdmins' | 'sessionLimits' | 'clock' | 'secrets'> {
  clientSessions: ClientSessions;
  signInRequirements: SignInRequirements;
  signInRecorder: SignInRecorder;
  userDirectory: UserDirectory;
}

/** Opens a session, which is the last step of every sign-in. */
export class Entrance {
  constructor(private readonly deps: Deps) {}

  /** For a sign-in on Gatehouse's own pages. */
  async open({ account, ...proof }: Proven, { replaces, language, remember }: Browser, call: Call): Promise<SignedIn> {
    const sessionSecret = await this.openSession(account, call, { ...proof, replaces, language, remember });
    return { user: this.deps.userDirectory.view(account), sessionSecret };
  }

  /** Signs the call in, and returns the cookie's secret. */
  async openSession(account: Account, call: Call, opening: Opening): Promise<string> {
    const continued = await this.endAllButOwn(opening.replaces, account);
    const { secondFactor, isPasswordless } = opening;
    const proof = { ...(secondFactor && { secondFactor }), ...(isPasswordless && { isPasswordless }) };
    const now = this.deps.clock.now();
    const secret = this.deps.secrets.newSecret();
    const remembered = opening.remember && this.deps.sessionLimits.rememberMs !== null && { isRemembered: true };
    const terms = { source: account.source, sourceData: opening.sourceData ?? null, createdAt: now, ...remembered };
    const session: Session = {
      id: this.deps.secrets.newId(),
      ...(continued && { continues: sidOf(continued) }),
      secretHash: this.deps.secrets.digest(secret),
      userUid: account.uid,
      epoch: account.sessionEpoch,
      ...terms,
      sourceSessionId: opening.sourceSessionId ?? null,
      address: call.address,
      userAgent: call.userAgent,
      ...(opening.authenticatedAt !== undefined && { authenticatedAt: opening.authenticatedAt }),
      ...proof,
      lastSeenAt: now,
      expiresAt: sessionDeadline(terms, now, this.deps.sessionLimits),
    };
    call.unfinished = undefined;
    call.caller = await this.deps.signInRequirements.admit(
      personCaller(account, this.deps.superAdmins, 'session', { session }),
      call,
      true,
    );
    await this.deps.signInRecorder.record(
      account,
      call,
      { sessionId: session.id, ...proof, ...remembered },
      opening.language,
    );
    await this.deps.sessions.insert(session);
    if (continued) {
      const limits = this.deps.sessionLimits;
      const [expiresAt, wasIdle] = [sessionEnd(session, limits), !isOpen(continued, account, limits, now)];
      const hashes = { sessionHash: session.secretHash, formerHash: continued.secretHash };
      if (wasIdle) await this.deps.continuations.remove(sidOf(session));
      else await this.deps.continuations.put({ sid: sidOf(session), ...hashes, expiresAt });
      await this.deps.clientSessions.carryOver(continued, session, expiresAt, wasIdle);
    }
    await this.deps.sessions.trim(account.uid, MAX_SESSIONS_PER_USER);
    return secret;
  }

  /** Returns the first that is an open or idle one of this account, which must last until its passes and clients have been carried over. */
  private async endAllButOwn(secrets: readonly string[], account: Account): Promise<Session | undefined> {
    let own: Session | undefined;
    for (const secret of new Set(secrets)) {
      const hash = this.deps.secrets.digest(secret);
      const old = await this.deps.sessions.findByHash(hash);
      // The browser's passes must not go on following a session whose cookie it never got.
      if (!old) await this.deps.continuations.removeAfter(hash);
      else if (!own && isOpenOrIdle(old, account, this.deps.sessionLimits, this.deps.clock.now())) own = old;
      else if (own && sidOf(old) === sidOf(own)) await this.deps.sessions.remove(old.id);
      else await this.end(old);
    }
    return own;
  }

  private async end(session: Session): Promise<void> {
    await this.deps.continuations.remove(sidOf(session));
    await this.deps.clientSessions.signOut(session);
  }
}
