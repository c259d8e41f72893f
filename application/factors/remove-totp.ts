import type { Call } from '../use-case/call.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';
import type { FactorManager } from './factor-manager.ts';
import { canChangeOwnFactors } from './policies.ts';

export class RemoveTotp implements UseCase<Nothing, boolean> {
  readonly policy = canChangeOwnFactors;

  constructor(private readonly deps: { factorManager: FactorManager }) {}

  run(_: Nothing, call: Call): Promise<boolean> {
    return this.deps.factorManager.remove(call, (factors) =>
      factors.authenticator ? { ...factors, authenticator: null } : factors,
    );
  }
}
