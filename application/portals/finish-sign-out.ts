import type { Redirect } from '../../domain/sessions/ports.ts';
import type { Needs } from '../needs.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { endedSessionKey } from './sign-out-at-portal.ts';

interface Input {
  readonly sessionSecrets: readonly string[];
}

/** Where a browser goes whose session has just ended at a portal. Null if none has, so this never signs anyone out. */
export class FinishSignOut implements UseCase<Input, Redirect | null> {
  readonly writes = 'ifPossible';
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'logoutHandler' | 'secrets' | 'leaseManager'>) {}

  async run({ sessionSecrets }: Input): Promise<Redirect | null> {
    for (const secret of sessionSecrets) {
      const session = await this.deps.leaseManager.release(endedSessionKey(this.deps.secrets.digest(secret)));
      if (session) return this.deps.logoutHandler.logout(JSON.parse(session));
    }
    return null;
  }
}
