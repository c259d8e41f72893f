import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { Call } from '../call.ts';
import { anyone } from '../policies.ts';
import type { SessionBook } from '../sessions/session-book.ts';
import type { UseCase } from '../use-case.ts';
import type { Admission } from './admission.ts';
import type { SourceSessions } from './source-sessions.ts';
import { type Homecoming, redirectSignInOf, sessionRenewedBy, staleTrip, type Trips } from './trips.ts';

interface Input extends Homecoming {
  /** The secret of the session that the browser had, which ends. */
  readonly replaces: string | null;
}

export class FinishSignIn implements UseCase<Input, { sessionSecret: string }> {
  readonly policy = anyone;

  constructor(
    private readonly methods: SignInMethods,
    private readonly trips: Trips,
    private readonly admission: Admission,
    private readonly sessions: SessionBook,
    private readonly sourceSessions: SourceSessions,
  ) {}

  async run(input: Input, call: Call): Promise<{ sessionSecret: string }> {
    const provider = redirectSignInOf(this.methods, input.source);
    if (sessionRenewedBy(input.pass)) throw staleTrip();
    const arrival = await this.trips.arrive(input, (trip) => provider.finish(trip, input.query));
    const account = await this.admission.admit({ ...arrival.identity, source: input.source }, call);
    const sessionSecret = await this.sessions.open(account, call, {
      replaces: input.replaces,
      sourceSessionId: arrival.sourceSessionId ? this.sourceSessions.storedForm(arrival.sourceSessionId) : null,
      sourceData: arrival.sourceData ?? null,
    });
    return { sessionSecret };
  }
}
