import { EndOtherSessions } from '../../../application/sessions/end-other-sessions.ts';
import { EndSession } from '../../../application/sessions/end-session.ts';
import { Heartbeat } from '../../../application/sessions/heartbeat.ts';
import { Identify } from '../../../application/sessions/identify.ts';
import { ListSessions } from '../../../application/sessions/list-sessions.ts';
import { SignIn } from '../../../application/sessions/sign-in.ts';
import { SignOut } from '../../../application/sessions/sign-out.ts';
import type { Get } from '../bindings.ts';
import { redirectSignIn } from './redirect-sign-in.ts';

export function sessionUseCases(get: Get) {
  const { heartbeatHandler, useCases } = redirectSignIn(get);
  return {
    ...useCases,
    endOtherSessions: new EndOtherSessions(get('AccountBook')),
    endSession: new EndSession(get('SessionBook'), get('AccountBook')),
    heartbeat: new Heartbeat(get('SessionBook'), heartbeatHandler),
    identify: new Identify(get('UserInfoHolder'), get('Admission'), get('SuperAdmins')),
    listSessions: new ListSessions(get('SessionBook'), get('AccountBook')),
    signIn: new SignIn(get('PasswordCheck'), get('SessionBook'), get('People')),
    signOut: new SignOut(get('SessionBook'), get('LogoutHandler')),
  };
}
