import { checkPasskeyName, withPasskeyChanged } from '../../domain/users/factors.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { FactorManager } from './factor-manager.ts';
import { canChangeOwnFactors } from './policies.ts';

interface Input {
  readonly id: string;
  readonly name: string;
}

export class RenamePasskey implements UseCase<Input, boolean> {
  readonly policy = canChangeOwnFactors;

  constructor(private readonly deps: { factorManager: FactorManager }) {}

  run({ id, name: typed }: Input, call: Call): Promise<boolean> {
    const name = checkPasskeyName(typed);
    return this.deps.factorManager.update(call, (factors) =>
      factors.passkeys.some((it) => it.id === id && it.name !== name)
        ? withPasskeyChanged(factors, id, { name })
        : factors,
    );
  }
}
