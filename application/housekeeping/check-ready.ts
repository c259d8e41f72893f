import type { Store } from '../../domain/storage/store.ts';
import { anyone } from '../use-case/policies.ts';
import type { Nothing, UseCase } from '../use-case/use-case.ts';

/** Only the store counts: while a provider is down, an instance still serves sessions and local accounts. */
export class CheckReady implements UseCase<Nothing, void> {
  readonly writes = 'never';
  readonly policy = anyone;

  constructor(private readonly deps: { store: Pick<Store, 'ping'> }) {}

  run(): Promise<void> {
    return this.deps.store.ping();
  }
}
