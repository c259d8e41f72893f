import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { FactorManager } from './factor-manager.ts';
import { type PasskeyAnswer, type Passkeys, withPasskey } from './passkeys.ts';
import { canChangeOwnFactors, holderOf } from './policies.ts';

interface Input extends PasskeyAnswer {
  readonly name?: string | undefined;
}

/** Gives recovery codes to someone who has none. */
export class AddPasskey implements UseCase<Input, string[]> {
  readonly policy = canChangeOwnFactors;

  constructor(private readonly deps: { passkeys: Passkeys; factorManager: FactorManager }) {}

  async run(input: Input, call: Call): Promise<string[]> {
    const passkey = await this.deps.passkeys.create(holderOf(call).account, input, input.name);
    return this.deps.factorManager.add('passkey', call, (factors) => withPasskey(factors, passkey), {
      keepsCodes: true,
    });
  }
}
