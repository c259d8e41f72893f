import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { Clock } from '../../domain/system.ts';
import { type Call, callerOf } from '../call.ts';
import { signedIn } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import type { Claims } from './claims.ts';
import type { Departure, Route, Trips } from './trips.ts';

/** Null unless one is due: a session makes one in each interval, however many tabs it has. */
export class BeginSilentTrip implements UseCase<Route, Departure | null> {
  readonly policy = signedIn;

  constructor(
    private readonly methods: SignInMethods,
    private readonly trips: Trips,
    private readonly claims: Claims,
    private readonly clock: Clock,
  ) {}

  async run(route: Route, call: Call): Promise<Departure | null> {
    const { session } = callerOf(call);
    const silent = this.methods.source(route.source)?.redirect?.silentTrip;
    if (!silent || session?.source !== route.source) return null;
    const interval = Math.floor((this.clock.now() - session.createdAt) / silent.intervalMs);
    if (!(await this.claims.claim(['silent', session.id, interval], silent.intervalMs))) return null;
    return this.trips.depart(route, (trip) => silent.begin(trip), session.id);
  }
}
