import { isClient } from '../../domain/portals/client.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { ClientIdentities, SignInView } from './client-identities.ts';

interface Input {
  readonly clientId: string;
}

export interface FoundClient {
  readonly portal: Portal;
  /** Null unless the caller has a session. */
  readonly session: SignInView | null;
}

/** A client's id is its portal's name, letter by letter. */
export class FindClient implements UseCase<Input, FoundClient | null> {
  readonly writes = 'never';
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'portals'> & { clientIdentities: ClientIdentities }) {}

  async run({ clientId }: Input, call: Call): Promise<FoundClient | null> {
    const portal = await this.deps.portals.findByName(clientId);
    if (portal?.name !== clientId || !isClient(portal.client)) return null;
    return { portal, session: call.caller?.session ? this.deps.clientIdentities.sessionAt(portal, call) : null };
  }
}
