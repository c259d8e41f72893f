import type { Snapshot } from '../../domain/audit/audit-entry.ts';
import { requirePasskeyOrigin } from '../../domain/factors/passkey-protocol.ts';
import type { Challenges } from '../factors/challenges.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { wherePasswordsAreTaken } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';

export class BeginPasskeySignIn implements UseCase<{ readonly home: string }, Snapshot> {
  readonly writes = 'always';
  readonly policy = wherePasswordsAreTaken;

  constructor(private readonly deps: Needs<'passkeyProtocol'> & { challenges: Challenges }) {}

  async run({ home }: { readonly home: string }, call: Call): Promise<Snapshot> {
    const origin = requirePasskeyOrigin(home);
    const challenge = await this.deps.challenges.issue('signIn', null, call);
    return this.deps.passkeyProtocol.requestOptions({ origin, challenge, isAlone: true }, []);
  }
}
