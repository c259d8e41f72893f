import type { Caller } from '../../domain/sessions/caller.ts';
import type { RequestInfo } from '../../domain/sessions/ports.ts';
import type { Provisioning } from '../sources/provisioning.ts';
import type { Call } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import { personCaller } from './callers.ts';
import type { SessionCheck } from './session-check.ts';
import type { SignInRequirements } from './sign-in-requirements.ts';

interface Deps extends CoreNeeds<'userInfoHolder' | 'superAdmins'> {
  provisioning: Provisioning;
  sessionCheck: SessionCheck;
  signInRequirements: SignInRequirements;
}

/** Asks the `UserInfoHolder`, gives an outside identity its account, and holds each to its requirements. */
export class CallerFinder {
  constructor(private readonly deps: Deps) {}

  async find(request: RequestInfo, call: Call): Promise<Caller | null> {
    call.unfinished = undefined;
    const user = await this.deps.userInfoHolder.getUser(request);
    if (!user) return null;
    if ('subjectKeys' in user) return this.deps.signInRequirements.admit(user, call);
    const { usedSecondFactor, reconfirm } = user;
    const caller: Caller = {
      ...personCaller(await this.deps.provisioning.provision(user, 'bearer', call), this.deps.superAdmins, 'vouched'),
      ...(usedSecondFactor && { secondFactor: 'provider' }),
      ...(reconfirm && { reconfirm }),
    };
    return this.deps.signInRequirements.admit(caller, call);
  }

  /** For what rests on a session, such as a pass. Null also while the session has a requirement to meet. */
  async findBySessionHash(secretHash: string): Promise<Caller | null> {
    const caller = await this.deps.sessionCheck.resumeByHash(secretHash);
    const unmet = caller && this.deps.signInRequirements.unmetBy(caller);
    return unmet && (await unmet) ? null : caller;
  }
}
