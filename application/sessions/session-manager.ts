import { hasCode, unauthenticated } from '../../domain/errors.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import {
  isDueForTouch,
  isOpen,
  MAX_SESSIONS_PER_USER,
  type Session,
  sessionDeadline,
  sidOf,
} from '../../domain/sessions/session.ts';
import type { Account, Language } from '../../domain/users/account.ts';
import type { SecondFactor } from '../../domain/users/factors.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { userEvent } from '../audit/events.ts';
import type { ClientSessions } from '../credentials/client-sessions.ts';
import type { AccountStatusCheck } from '../sources/account-status-check.ts';
import type { SessionRefresher } from '../sources/session-refresher.ts';
import type { Call } from '../use-case/call.ts';
import { trustedCall } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';
import { personCaller } from './callers.ts';
import type { SignInRecorder } from './sign-in-recorder.ts';
import type { SignInRequirements } from './sign-in-requirements.ts';

export interface Opening
  extends Partial<Pick<Session, 'sourceSessionId' | 'sourceData' | 'authenticatedAt' | 'isPasswordless'>> {
  /** The secrets of the sessions that the browser had, which end. */
  readonly replaces: readonly string[];
  readonly secondFactor?: SecondFactor | undefined;
  /** Of the page on which they signed in. */
  readonly language?: Language | undefined;
}

interface Deps extends Needs<'sessions' | 'users' | 'superAdmins' | 'sessionLimits' | 'clock' | 'secrets'> {
  accountStatusCheck: AccountStatusCheck;
  sessionRefresher: SessionRefresher;
  clientSessions: ClientSessions;
  signInRequirements: SignInRequirements;
  signInRecorder: SignInRecorder;
  auditTrail: AuditTrail;
}

/** Opens, resumes and ends sessions. */
export class SessionManager {
  constructor(private readonly deps: Deps) {}

  /** Signs the call in, and returns the cookie's secret. */
  async open(account: Account, call: Call, opening: Opening): Promise<string> {
    const continued = await this.endAllButOwn(opening.replaces, account);
    const { secondFactor, isPasswordless } = opening;
    const proof = { ...(secondFactor && { secondFactor }), ...(isPasswordless && { isPasswordless }) };
    const now = this.deps.clock.now();
    const secret = this.deps.secrets.newSecret();
    const session: Session = {
      id: this.deps.secrets.newId(),
      ...(continued && { continues: sidOf(continued) }),
      secretHash: this.deps.secrets.digest(secret),
      userUid: account.uid,
      epoch: account.sessionEpoch,
      source: account.source,
      sourceSessionId: opening.sourceSessionId ?? null,
      sourceData: opening.sourceData ?? null,
      address: call.address,
      userAgent: call.userAgent,
      createdAt: now,
      ...(opening.authenticatedAt !== undefined && { authenticatedAt: opening.authenticatedAt }),
      ...proof,
      lastSeenAt: now,
      expiresAt: sessionDeadline(now, now, this.deps.sessionLimits),
    };
    call.unfinished = undefined;
    call.caller = await this.deps.signInRequirements.admit(
      personCaller(account, this.deps.superAdmins, 'session', { session }),
      call,
    );
    await this.deps.signInRecorder.record(account, call, { sessionId: session.id, ...proof }, opening.language);
    await this.deps.sessions.insert(session);
    if (continued) {
      await this.deps.clientSessions.carryOver(session, now + this.deps.sessionLimits.maxMs);
      await this.deps.sessions.remove(continued.id);
    }
    await this.deps.sessions.trim(account.uid, MAX_SESSIONS_PER_USER);
    return secret;
  }

  /** Returns the first that is an open one of this account, which must last until its clients have been carried over. */
  private async endAllButOwn(secrets: readonly string[], account: Account): Promise<Session | undefined> {
    let own: Session | undefined;
    for (const secret of new Set(secrets)) {
      const old = await this.deps.sessions.findByHash(this.deps.secrets.digest(secret));
      if (!old) continue;
      if (!own && isOpen(old, account, this.deps.sessionLimits, this.deps.clock.now())) own = old;
      else if (await this.deps.sessions.remove(old.id)) await this.deps.clientSessions.afterSession(old);
    }
    return own;
  }

  /** The first of these sessions that is open. It has yet to be held to its requirements. */
  async resume(secrets: readonly string[]): Promise<Caller | null> {
    for (const secret of secrets) {
      const caller = await this.resumeOpen(this.deps.secrets.digest(secret));
      if (caller) return caller;
    }
    return null;
  }

  /** For what rests on a session, such as a pass. Null also while the session has a requirement to meet. */
  async resumeByHash(secretHash: string): Promise<Caller | null> {
    const caller = await this.resumeOpen(secretHash);
    const unmet = caller && this.deps.signInRequirements.unmetBy(caller);
    return unmet && (await unmet) ? null : caller;
  }

  private async resumeOpen(secretHash: string, isRefreshed = false): Promise<Caller | null> {
    let session = await this.deps.sessions.findByHash(secretHash);
    const stored = session && (await this.deps.users.findByUid(session.userUid));
    const now = this.deps.clock.now();
    if (!session || !stored || !isOpen(session, stored, this.deps.sessionLimits, now)) return null;
    const account = await this.deps.accountStatusCheck.confirm(stored);
    if (!account || !isOpen(session, account, this.deps.sessionLimits, now)) return null;
    if (!isRefreshed && this.deps.sessionRefresher.isDue(session)) {
      const stands = await this.outlasts(this.deps.sessionRefresher.refreshDue(session, account), session, account);
      // The provider may have taken seconds, so everything is read anew.
      return stands ? this.resumeOpen(secretHash, true) : null;
    }
    if (isDueForTouch(session, this.deps.sessionLimits, now)) session = await this.extend(session);
    return personCaller(account, this.deps.superAdmins, 'session', { session });
  }

  /** For what outlives a sign-in. Rejects with UNAUTHENTICATED unless the caller's provider still stands by it now. */
  async reconfirm({ session, account, reconfirm }: Caller): Promise<void> {
    await reconfirm?.();
    if (!session || !account) return;
    if (await this.outlasts(this.deps.sessionRefresher.refreshNow(session, account), session, account)) return;
    throw unauthenticated('Your sign-in at the provider has ended. Sign in again.');
  }

  private async outlasts(refresh: Promise<void>, session: Session, { userId }: Account): Promise<boolean> {
    try {
      await refresh;
      return true;
    } catch (error) {
      if (!hasCode(error, 'UNAUTHENTICATED')) throw error;
      await this.end(session, userId, trustedCall('(gatehouse)'));
      return false;
    }
  }

  /** Moves the idle limit, never the absolute one. */
  async extend(session: Session): Promise<Session> {
    const lastSeenAt = this.deps.clock.now();
    const expiresAt = sessionDeadline(session.createdAt, lastSeenAt, this.deps.sessionLimits);
    await this.deps.sessions.touch(session.id, lastSeenAt, expiresAt);
    return { ...session, lastSeenAt, expiresAt };
  }

  async listOpen(account: Account): Promise<Session[]> {
    const now = this.deps.clock.now();
    return (await this.deps.sessions.listByUser(account.uid)).filter((it) =>
      isOpen(it, account, this.deps.sessionLimits, now),
    );
  }

  /** Ends each in its owner's name, and returns those that were there. */
  async endByHashes(secretHashes: readonly string[], call: Call): Promise<Session[]> {
    const ended: Session[] = [];
    for (const secretHash of secretHashes) {
      const session = await this.deps.sessions.findByHash(secretHash);
      const account = session && (await this.deps.users.findByUid(session.userUid));
      if (!session || !account) continue;
      const asOwner = { ...call, caller: personCaller(account, this.deps.superAdmins, 'session', { session }) };
      await this.end(session, account.userId, asOwner);
      if (call.caller?.session) call.caller = null;
      call.unfinished = undefined;
      ended.push(session);
    }
    return ended;
  }

  async end(session: Session, userId: string, call: Call): Promise<boolean> {
    const event = userEvent('session.ended', userId, { before: { sessionId: session.id, address: session.address } });
    const ended = await this.deps.auditTrail.change(call, [event], () => this.deps.sessions.remove(session.id));
    if (ended) await this.deps.clientSessions.afterSession(session);
    if (call.caller?.session?.id === session.id) call.caller = null;
    return ended;
  }
}
