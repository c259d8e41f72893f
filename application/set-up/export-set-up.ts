import { checkSetUpName } from '../../domain/set-up/managed.ts';
import type { ExportRequest } from '../../domain/set-up/plan.ts';
import type { SetUp } from '../../domain/set-up/set-up.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { SetUpNeeds } from './needs.ts';

export class ExportSetUp implements UseCase<ExportRequest, SetUp> {
  readonly writes = 'never';
  /** It holds only what the caller may read. */
  readonly policy = canLookUpPeople;

  constructor(private readonly deps: SetUpNeeds) {}

  async run({ name = 'main' }: ExportRequest, call: Call): Promise<SetUp> {
    const { Exporter } = await import('./exporter.ts');
    return Exporter.export(this.deps, checkSetUpName(name), callerOf(call));
  }
}
