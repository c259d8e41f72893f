import type { Needs } from '../needs.ts';
import { anyone } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { ClientTokenManager } from './client-token-manager.ts';

interface Input {
  readonly secret: string;
}

/** With it go all the tokens of its family. */
export class RevokeClientToken implements UseCase<Input, void> {
  readonly policy = anyone;

  constructor(private readonly deps: Needs<'tokenFamilies'> & { clientTokenManager: ClientTokenManager }) {}

  async run({ secret }: Input): Promise<void> {
    const found = await this.deps.clientTokenManager.find(secret);
    if (found) await this.deps.tokenFamilies.end(found.family.id);
  }
}
