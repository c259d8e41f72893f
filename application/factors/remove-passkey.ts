import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { FactorManager } from './factor-manager.ts';
import { canChangeOwnFactors } from './policies.ts';

interface Input {
  readonly id: string;
}

export class RemovePasskey implements UseCase<Input, boolean> {
  readonly policy = canChangeOwnFactors;

  constructor(private readonly deps: { factorManager: FactorManager }) {}

  run({ id }: Input, call: Call): Promise<boolean> {
    return this.deps.factorManager.remove(call, (factors) => {
      const passkeys = factors.passkeys.filter((passkey) => passkey.id !== id);
      return passkeys.length === factors.passkeys.length ? factors : { ...factors, passkeys };
    });
  }
}
