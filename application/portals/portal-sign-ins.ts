import { hasCode } from '../../domain/errors.ts';
import { MAX_PORTAL_SIGN_INS_PER_HOUR, MAX_PORTAL_SIGN_INS_PER_HOUR_IN_ALL } from '../../domain/portals/pass.ts';
import { entryTo, type Portal } from '../../domain/portals/portal.ts';
import type { Session } from '../../domain/sessions/session.ts';
import { portalEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { countTowards, type HourlyLimit } from '../support/hourly-limit.ts';
import type { Call } from '../use-case/call.ts';

const LIMIT: HourlyLimit = {
  most: MAX_PORTAL_SIGN_INS_PER_HOUR,
  reason: 'tooManyPortalSignIns',
};

const LIMIT_IN_ALL: HourlyLimit = {
  most: MAX_PORTAL_SIGN_INS_PER_HOUR_IN_ALL,
  reason: 'tooManyPortalSignInsInAll',
};

/** Limits and audits sign-ins to portals, of either kind. */
export class PortalSignIns {
  constructor(private readonly deps: Needs<'hourlyCounts' | 'clock' | 'auditTrail' | 'refusalRecorder'>) {}

  /** One after the other, so that a portal which loops can not use up what is left for the others. */
  async count({ userUid }: Session, portal: Portal, step: 'proxy' | 'client'): Promise<void> {
    try {
      await countTowards(
        LIMIT,
        this.deps.hourlyCounts,
        `sign-ins of ${userUid} to ${portal.uid}`,
        this.deps.clock.now(),
      );
      await countTowards(LIMIT_IN_ALL, this.deps.hourlyCounts, `sign-ins of ${userUid}`, this.deps.clock.now());
    } catch (error) {
      if (hasCode(error, 'RATE_LIMITED'))
        this.deps.refusalRecorder.note({ uid: userUid }, { step, cause: 'tooManySignIns', question: entryTo(portal) });
      throw error;
    }
  }

  record(session: Session, portal: Portal, by: 'proxy' | 'oidc', call: Call, isOffline = false): Promise<void> {
    return this.deps.auditTrail.record(
      call,
      portalEvent('portal.signed_in', portal, {
        after: { sessionId: session.id, by, ...(isOffline && { isOffline }) },
      }),
    );
  }
}
