import type { Caller } from '../../domain/sessions/caller.ts';
import { isDueForTouch, isOpen } from '../../domain/sessions/session.ts';
import type { AccountStatusCheck } from '../sources/account-status-check.ts';
import type { SessionRefresher } from '../sources/session-refresher.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import { personCaller } from './callers.ts';

import type { SessionManager } from './session-manager.ts';

interface Deps extends CoreNeeds<'sessions' | 'users' | 'superAdmins' | 'sessionLimits' | 'clock' | 'secrets'> {
  accountStatusCheck: AccountStatusCheck;
  sessionRefresher: SessionRefresher;
  sessionManager: SessionManager;
}

/** Finds who stands behind a session. They have yet to be held to their requirements. */
export class SessionCheck {
  constructor(private readonly deps: Deps) {}

  /** The first of these sessions that is open. */
  async resume(secrets: readonly string[]): Promise<Caller | null> {
    for (const secret of secrets) {
      const caller = await this.resumeByHash(this.deps.secrets.digest(secret));
      if (caller) return caller;
    }
    return null;
  }

  async resumeByHash(secretHash: string, isRefreshed = false): Promise<Caller | null> {
    let session = await this.deps.sessions.findByHash(secretHash);
    const stored = session && (await this.deps.users.findByUid(session.userUid));
    const now = this.deps.clock.now();
    if (!session || !stored || !isOpen(session, stored, this.deps.sessionLimits, now)) return null;
    const account = await this.deps.accountStatusCheck.confirm(stored);
    if (!account || !isOpen(session, account, this.deps.sessionLimits, now)) return null;
    if (!isRefreshed && this.deps.sessionRefresher.isDue(session)) {
      const stands = await this.deps.sessionManager.outlasts(
        this.deps.sessionRefresher.refreshDue(session, account),
        session,
        account,
      );
      // The provider may have taken seconds, so everything is read anew.
      return stands ? this.resumeByHash(secretHash, true) : null;
    }
    if (isDueForTouch(session, this.deps.sessionLimits, now)) session = await this.deps.sessionManager.extend(session);
    return personCaller(account, this.deps.superAdmins, 'session', { session });
  }
}
