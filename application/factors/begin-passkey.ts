import type { Snapshot } from '../../domain/audit/audit-entry.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { Passkeys } from './passkeys.ts';
import { canChangeOwnFactors, holderOf } from './policies.ts';

export class BeginPasskey implements UseCase<{ readonly home: string }, Snapshot> {
  readonly writes = 'always';
  readonly policy = canChangeOwnFactors;

  constructor(private readonly deps: { passkeys: Passkeys }) {}

  run({ home }: { readonly home: string }, call: Call): Promise<Snapshot> {
    return this.deps.passkeys.beginCreation(holderOf(call).account, home, call);
  }
}
