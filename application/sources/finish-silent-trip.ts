import { hasCode } from '../../domain/errors.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { Call } from '../call.ts';
import { anyone } from '../policies.ts';
import type { SessionBook } from '../sessions/session-book.ts';
import type { UseCase } from '../use-case.ts';
import type { SourceSessions } from './source-sessions.ts';
import { type Homecoming, redirectSignInOf, sessionRenewedBy, staleTrip, type Trips } from './trips.ts';

interface Input extends Homecoming {
  /** From the cookie, since the route that providers return to takes no notice of the caller. */
  readonly sessionSecret: string | null;
}

/** Keeps or ends the session that began the trip. It never opens one. */
export class FinishSilentTrip implements UseCase<Input, void> {
  readonly policy = anyone;

  constructor(
    private readonly methods: SignInMethods,
    private readonly trips: Trips,
    private readonly sessions: SessionBook,
    private readonly sourceSessions: SourceSessions,
  ) {}

  async run(input: Input, call: Call): Promise<void> {
    const silent = redirectSignInOf(this.methods, input.source).silentTrip;
    const caller = input.sessionSecret ? await this.sessions.resume(input.sessionSecret) : null;
    const { session, account } = caller ?? {};
    if (!silent || !account || session?.id !== sessionRenewedBy(input.pass) || session.source !== input.source) {
      throw staleTrip();
    }
    call.caller = caller;
    try {
      const renewal = await this.trips.arrive(input, (trip) => silent.finish(trip, input.query, session.sourceData));
      await this.sourceSessions.renew(session, account, renewal, call);
    } catch (error) {
      if (!hasCode(error, 'UNAUTHENTICATED')) throw error;
      await this.sessions.end(session, account.userId, call);
    }
  }
}
