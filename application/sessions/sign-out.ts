import type { LogoutHandler, Redirect } from '../../domain/sessions/ports.ts';
import type { Call } from '../call.ts';
import { anyone } from '../policies.ts';
import type { UseCase } from '../use-case.ts';
import type { SessionManager } from './session-manager.ts';

interface Input {
  /** Taken from the cookie and not from the caller, so that one can sign out while one's directory is down. */
  readonly sessionSecret: string | null;
}

export class SignOut implements UseCase<Input, Redirect> {
  readonly policy = anyone;

  constructor(
    private readonly sessions: SessionManager,
    private readonly handler: LogoutHandler,
  ) {}

  async run({ sessionSecret }: Input, call: Call): Promise<Redirect> {
    return this.handler.logout(sessionSecret ? await this.sessions.endBySecret(sessionSecret, call) : null);
  }
}
