import { hasCode } from '../../domain/errors.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import type { Redirect, SsoHeartbeatHandler } from '../../domain/sessions/ports.ts';
import type { SessionRepository } from '../../domain/sessions/session-repository.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { trustedCall } from '../call.ts';
import type { Leases } from './leases.ts';
import type { SourceSessions } from './source-sessions.ts';

/** Far longer than a refresh takes. It matters only when an instance dies in the middle of one. */
const LOCK_MS = 5 * 60_000;

/** Asks the provider whether the sign-in still stands, before the handler says where the frame goes. */
export class RefreshingHeartbeat implements SsoHeartbeatHandler {
  constructor(
    private readonly handler: SsoHeartbeatHandler,
    private readonly methods: SignInMethods,
    private readonly sessions: SessionRepository,
    private readonly sourceSessions: SourceSessions,
    private readonly leases: Leases,
    private readonly reportOutage: (error: Error) => void,
  ) {}

  async heartbeat(caller: Caller): Promise<Redirect> {
    await this.refresh(caller).catch((error: unknown) => {
      if (!hasCode(error, 'UNAVAILABLE')) throw error;
      this.reportOutage(error);
    });
    return this.handler.heartbeat(caller);
  }

  // A provider takes a refresh token used twice for a stolen one. So one beat at a time, on what the last one stored.
  private async refresh({ session, account }: Caller): Promise<void> {
    const provider = session && this.methods.source(session.source)?.redirect;
    if (!session?.sourceData || !account || !provider?.refresh) return;
    const lock = ['refresh', session.id];
    if (!(await this.leases.acquire(lock, LOCK_MS))) return;
    try {
      const current = await this.sessions.findByHash(session.secretHash);
      if (!current?.sourceData) return;
      const renewal = await provider.refresh(current.sourceData);
      await this.sourceSessions.renew(current, account, renewal, trustedCall('(gatehouse)'));
    } finally {
      await this.leases.release(lock);
    }
  }
}
