import { AcceptLogoutNotice } from '../../../application/sources/accept-logout-notice.ts';
import { BeginSignIn } from '../../../application/sources/begin-sign-in.ts';
import { BeginSilentTrip } from '../../../application/sources/begin-silent-trip.ts';
import { Claims } from '../../../application/sources/claims.ts';
import { FinishSignIn } from '../../../application/sources/finish-sign-in.ts';
import { FinishSilentTrip } from '../../../application/sources/finish-silent-trip.ts';
import { RefreshingHeartbeat } from '../../../application/sources/refreshing-heartbeat.ts';
import { SourceSessions } from '../../../application/sources/source-sessions.ts';
import { Trips } from '../../../application/sources/trips.ts';
import type { Get } from '../bindings.ts';

export function redirectSignIn(get: Get) {
  const [methods, clock, secrets] = [get('SignInMethods'), get('Clock'), get('Secrets')];
  const [sessions, book, admission] = [get('SessionRepository'), get('SessionBook'), get('Admission')];
  const claims = new Claims(get('FlowRepository'), clock, secrets);
  const trips = new Trips(claims, clock, secrets);
  const sourceSessions = new SourceSessions(sessions, admission, claims, get('Settings').sessionMax, secrets);
  const reportOutage = (err: Error): void => get('Logger').warn({ err }, 'A sign-in could not be refreshed.');
  return {
    heartbeatHandler: new RefreshingHeartbeat(
      get('SsoHeartbeatHandler'),
      methods,
      sessions,
      sourceSessions,
      claims,
      reportOutage,
    ),
    useCases: {
      acceptLogoutNotice: new AcceptLogoutNotice(
        methods,
        get('UserRepository'),
        get('AccountBook'),
        book,
        sourceSessions,
        claims,
      ),
      beginSignIn: new BeginSignIn(methods, trips),
      beginSilentTrip: new BeginSilentTrip(methods, trips, claims, clock),
      finishSignIn: new FinishSignIn(methods, trips, admission, book, sourceSessions),
      finishSilentTrip: new FinishSilentTrip(methods, trips, book, sourceSessions),
    },
  };
}
