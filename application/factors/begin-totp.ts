import type { SecretBox } from '../../domain/secret-box.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';
import type { PendingSeeds } from './pending-seeds.ts';
import { canChangeOwnFactors, holderOf } from './policies.ts';

export interface TotpSetup {
  readonly secret: string;
  readonly uri: string;
}

interface Deps extends Needs<'authenticatorCodes'> {
  pendingSeeds: PendingSeeds;
  seedBox: SecretBox;
}

export class BeginTotp implements UseCase<Nothing, TotpSetup> {
  readonly writes = 'always';
  readonly policy = canChangeOwnFactors;

  constructor(private readonly deps: Deps) {}

  async run(_: Nothing, call: Call): Promise<TotpSetup> {
    const { account, session } = holderOf(call);
    const secret = await this.deps.authenticatorCodes.newSeed();
    await this.deps.pendingSeeds.put(session, await this.deps.seedBox.seal(secret));
    return { secret, uri: await this.deps.authenticatorCodes.uriOf(secret, account.userId) };
  }
}
