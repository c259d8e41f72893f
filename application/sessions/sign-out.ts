import type { Redirect } from '../../domain/sessions/ports.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  /** Taken from the cookie and not from the caller, so that one can sign out while one's directory is down. */
  readonly sessionSecrets: readonly string[];
}

export class SignOut implements UseCase<Input, Redirect> {
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'logoutHandler' | 'secrets' | 'sessionManager'>) {}

  async run({ sessionSecrets }: Input, call: Call): Promise<Redirect> {
    const ended = await this.deps.sessionManager.endByHashes(sessionSecrets.map(this.deps.secrets.digest), call);
    return this.deps.logoutHandler.logout(ended[0] ?? null);
  }
}
