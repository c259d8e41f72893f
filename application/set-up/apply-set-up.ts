import type { ApplyRequest, SetUpPlan } from '../../domain/set-up/plan.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { SetUpNeeds } from './needs.ts';

export class ApplySetUp implements UseCase<ApplyRequest, SetUpPlan> {
  /** Each change takes what it takes in the console. That is asked for all of them first, and again as each is made. */
  readonly policy = canLookUpPeople;

  constructor(private readonly deps: SetUpNeeds) {}

  async run(request: ApplyRequest, call: Call): Promise<SetUpPlan> {
    const { applySetUp } = await import('./applier.ts');
    return applySetUp(this.deps, request, call);
  }
}
