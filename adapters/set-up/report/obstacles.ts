import { OperatorError } from '../../../domain/operator-error.ts';
import { InvalidSetUp, inLines } from '../files/mistakes.ts';
import { describeRemoval, type PlacedPlan } from './placed-plan.ts';

/** `toRemoveMost` says how to go on if the plan only removes too much. */
export function whyNotApplied(plan: PlacedPlan, toRemoveMost: string): OperatorError {
  if (plan.mistakes.length > 0) return new InvalidSetUp(plan.mistakes);
  const obstacles = [...plan.refusals, ...plan.failedExpectations];
  if (obstacles.length === 0)
    return new OperatorError(
      plan.removesMost ? `${describeRemoval(plan)} Nothing was changed. ${toRemoveMost}` : 'Nothing was changed.',
    );
  const cause = plan.refusals.length > 0 ? 'You may not make all of these changes' : 'An expectation fails';
  return new OperatorError(`${cause}, so nothing was changed.${inLines(obstacles)}`);
}
