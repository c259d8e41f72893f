import { notFound } from '../../domain/errors.ts';
import type { Redirect } from '../../domain/sessions/ports.ts';
import type { Fields, RedirectSignIn, Trip } from '../../domain/sources/redirect-sign-in.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import { SignInRefusal } from '../../domain/sources/sign-in-refusal.ts';
import type { Clock, Secrets } from '../../domain/system.ts';
import { quote } from '../../domain/text.ts';
import type { Claims } from './claims.ts';

export const TRIP_LIFETIME_MS = 30 * 60_000;
/** Instances' clocks may differ by this much. */
const SKEW_MS = 60_000;

/** Which provider, and Gatehouse's own addresses for it. */
export interface Route extends Pick<Trip, 'callbackUrl' | 'signedOutUrl'> {
  readonly source: string;
}

export interface Departure extends Redirect {
  readonly state: string;
  /** For the browser to keep in a cookie, and to show when it comes back. */
  readonly pass: string;
}

export interface Homecoming extends Route {
  readonly pass: string | null;
  readonly query: Fields;
}

export const staleTrip = (): SignInRefusal =>
  new SignInRefusal('staleTrip', 'It took too long, was finished already, or began in another browser. Try again.');

export function redirectSignInOf(methods: SignInMethods, source: string): RedirectSignIn {
  const redirect = methods.source(source)?.redirect;
  if (!redirect) throw notFound(`No profile signs people in through ${quote(source)}.`);
  return redirect;
}

/** The session that a silent trip renews; null for a sign-in. */
export const sessionRenewedBy = (pass: string | null): string | null => pass?.split('.')[2] || null;

/**
 * Ties a trip to the browser that began it. The browser keeps a pass, and the state is the pass's hash, so a departure
 * stores nothing and any instance can check the return. Forging a pass gains no more than asking for one.
 */
export class Trips {
  constructor(
    private readonly claims: Claims,
    private readonly clock: Clock,
    private readonly secrets: Secrets,
  ) {}

  async depart(route: Route, begin: (trip: Trip) => Promise<string>, renewedSessionId = ''): Promise<Departure> {
    const pass = [this.secrets.newSecret(), this.clock.now(), renewedSessionId].join('.');
    const trip = this.tripOf(route, pass);
    return { redirectTo: await begin(trip), state: trip.state, pass };
  }

  async arrive<T>(homecoming: Homecoming, finish: (trip: Trip) => Promise<T>): Promise<T> {
    const pass = homecoming.pass ?? '';
    const trip = this.tripOf(homecoming, pass);
    const age = this.clock.now() - Number(pass.split('.')[1]);
    if (trip.state !== homecoming.query.state || !(age > -SKEW_MS && age < TRIP_LIFETIME_MS)) throw staleTrip();
    return this.claims.once(['trip', trip.state], TRIP_LIFETIME_MS + 2 * SKEW_MS, () => finish(trip), staleTrip);
  }

  private tripOf({ source, callbackUrl, signedOutUrl }: Route, pass: string): Trip {
    const [secret = ''] = pass.split('.');
    return { callbackUrl, signedOutUrl, secret, state: this.secrets.digest(`${source} ${pass}`) };
  }
}
