import { hasCode } from '../../domain/errors.ts';
import type { Redirect, SsoHeartbeatHandler } from '../../domain/sessions/ports.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { signedIn } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';
import { type SessionView, viewSession } from './session-view.ts';

interface Beat extends Redirect {
  /** Null for a caller who came without one. */
  readonly session: SessionView | null;
}

export class Heartbeat implements UseCase<Nothing, Beat> {
  readonly writes = 'ifPossible';
  readonly policy = signedIn;

  constructor(private readonly deps: Needs<'sessionManager'> & { refreshingHeartbeat: SsoHeartbeatHandler }) {}

  async run(_: Nothing, call: Call): Promise<Beat> {
    const caller = callerOf(call);
    const { session } = caller;
    const { redirectTo } = await this.deps.refreshingHeartbeat.heartbeat(caller).catch(async (error: unknown) => {
      if (session && hasCode(error, 'UNAUTHENTICATED'))
        await this.deps.sessionManager.end(session, caller.userId, call);
      throw error;
    });
    return { redirectTo, session: session && viewSession(await this.deps.sessionManager.extend(session), call) };
  }
}
