import type { SetUpMistake } from '../../../domain/set-up/mistake.ts';
import { countOf, type SetUpPlan } from '../../../domain/set-up/plan.ts';
import { fold } from '../../../domain/text.ts';
import type { FileMistake } from '../files/mistakes.ts';
import type { SetUpFiles } from '../files/read-set-up.ts';

type Obstacle = 'mistakes' | 'refusals' | 'failedExpectations';

/** A plan in which all that stands in its way has its file and line. */
export type PlacedPlan = Omit<SetUpPlan, Obstacle> & Readonly<Record<Obstacle, readonly FileMistake[]>>;

export function withPlaces(plan: SetUpPlan, { place, unreadSecrets }: SetUpFiles): PlacedPlan {
  const placed = (mistakes: readonly SetUpMistake[]): FileMistake[] =>
    mistakes.map((mistake) => ({ ...mistake, ...place(mistake) }));
  return {
    ...plan,
    // The planner takes those for secrets that have left the file.
    notes: plan.notes.filter(({ kind, name }) => kind !== 'secret' || !unreadSecrets.has(fold(name))),
    mistakes: placed(plan.mistakes),
    refusals: placed(plan.refusals),
    failedExpectations: placed(plan.failedExpectations),
  };
}

export function describeRemoval(plan: Pick<SetUpPlan, 'changes' | 'moreChanges' | 'managedCount'>): string {
  const [removed, { managedCount }] = [countOf(plan, 'remove'), plan];
  return `This removes most of what the set-up manages: ${removed.toLocaleString('en')} of ${managedCount.toLocaleString('en')} things.`;
}
