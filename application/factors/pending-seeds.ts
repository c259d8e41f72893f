import type { Session } from '../../domain/sessions/session.ts';
import type { Needs } from '../needs.ts';
import { untilUncontested } from '../support/retry.ts';

const keyOf = ({ id }: Session): string[] => ['enrolment', id];

/** A new authenticator's sealed seed waits beside the session, so an enrolment that is abandoned changes nothing. */
export class PendingSeeds {
  constructor(private readonly deps: Needs<'sessionLimits' | 'leaseManager'>) {}

  async put(session: Session, sealedSeed: string): Promise<void> {
    await untilUncontested(async () => {
      await this.take(session);
      return (await this.deps.leaseManager.acquire(keyOf(session), this.deps.sessionLimits.maxMs, sealedSeed)) || null;
    });
  }

  take(session: Session): Promise<string | null> {
    return this.deps.leaseManager.release(keyOf(session));
  }
}
