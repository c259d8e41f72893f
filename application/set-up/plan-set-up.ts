import type { PlanRequest, SetUpPlan } from '../../domain/set-up/plan.ts';
import { canLookUpPeople } from '../accounts/policies.ts';
import type { Call } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { SetUpNeeds } from './needs.ts';

export class PlanSetUp implements UseCase<PlanRequest, SetUpPlan> {
  readonly writes = 'never';
  /** The plan tells of nothing else that the caller could not read. */
  readonly policy = canLookUpPeople;

  constructor(private readonly deps: SetUpNeeds) {}

  async run(request: PlanRequest, call: Call): Promise<SetUpPlan> {
    const { planSetUp } = await import('./planner.ts');
    return (await planSetUp(this.deps, request, call)).plan;
  }
}
