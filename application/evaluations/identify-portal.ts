import { MAX_PORTAL_NAME_LENGTH } from '../../domain/access/portal-roles.ts';
import { hasCode, refusal } from '../../domain/errors.ts';
import type { Needs } from '../needs.ts';
import type { ClientSecretCheck } from '../provider/client-secret-check.ts';
import type { Call } from '../use-case/call.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly clientId: string;
  readonly secret: string;
  /** Not every client encodes a `+` or a `%` in Basic, as OAuth asks. */
  readonly secretAsSent?: string;
}

/** Sets `call.portal`. A portal is no caller, so its secret opens only the use cases that look there. */
export class IdentifyPortal implements UseCase<Input, void> {
  readonly writes = 'ifPossible';
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'portals' | 'throttle'> & { clientSecretCheck: ClientSecretCheck }) {}

  async run({ clientId, secret, secretAsSent = secret }: Input, call: Call): Promise<void> {
    const { portals, clientSecretCheck } = this.deps;
    const portal = clientId.length <= MAX_PORTAL_NAME_LENGTH ? await portals.findByName(clientId) : null;
    for (const spelling of secret === secretAsSent ? [secret] : [secret, secretAsSent]) {
      if (portal?.name !== clientId || !(await clientSecretCheck.isAmong(portal.client.secrets, portal, spelling)))
        continue;
      call.portal = portal;
      return;
    }
    await this.countFailure(clientId.slice(0, MAX_PORTAL_NAME_LENGTH), call);
    throw refusal('wrongClientSecret');
  }

  /**
   * They are counted apart from passwords, so that a portal with an old secret locks no person out. The right secret is
   * never held up: it is too long to be guessed, and a neighbour's mistakes must not cut a portal off.
   */
  private async countFailure(clientId: string, { network }: Call): Promise<void> {
    const guess = { username: `portal:${clientId}`, known: null, network: `portals at ${network}` };
    try {
      await this.deps.throttle.requireAllowed(guess);
      await this.deps.throttle.countFailure(guess);
    } catch (error) {
      if (!hasCode(error, 'RATE_LIMITED')) throw error;
      throw refusal('tooManyWrongSecrets', {}, { retryAfterSeconds: error.retryAfterSeconds ?? 1 });
    }
  }
}
