import { AcceptLogoutNotice } from '../../../application/sources/accept-logout-notice.ts';
import { BeginSignIn } from '../../../application/sources/begin-sign-in.ts';
import { BeginSilentFlow } from '../../../application/sources/begin-silent-flow.ts';
import { FinishSignIn } from '../../../application/sources/finish-sign-in.ts';
import { FinishSilentFlow } from '../../../application/sources/finish-silent-flow.ts';
import { Leases } from '../../../application/sources/leases.ts';
import { RefreshingHeartbeat } from '../../../application/sources/refreshing-heartbeat.ts';
import { SignInFlows } from '../../../application/sources/sign-in-flows.ts';
import type { Get } from '../bindings.ts';

export function redirectSignIn(get: Get) {
  const [methods, clock, secrets] = [get('SignInMethods'), get('Clock'), get('Secrets')];
  const [manager, sourceSessions, provisioning] = [get('SessionManager'), get('SourceSessions'), get('Provisioning')];
  const leases = get('Leases');
  const flows = new SignInFlows(new Leases(get('FlowRepository'), clock, secrets), clock, secrets);
  const reportOutage = (err: Error): void => get('Logger').warn({ err }, 'A sign-in could not be refreshed.');
  return {
    heartbeatHandler: new RefreshingHeartbeat(get('SsoHeartbeatHandler'), get('SessionRefresher'), reportOutage),
    useCases: {
      acceptLogoutNotice: new AcceptLogoutNotice(
        methods,
        get('UserRepository'),
        get('AccountManager'),
        manager,
        sourceSessions,
        leases,
      ),
      beginSignIn: new BeginSignIn(methods, flows),
      beginSilentFlow: new BeginSilentFlow(methods, flows, leases, clock),
      finishSignIn: new FinishSignIn(methods, flows, provisioning, manager, sourceSessions),
      finishSilentFlow: new FinishSilentFlow(methods, flows, manager, sourceSessions),
    },
  };
}
