import type { Review } from '../../domain/reviews/review.ts';
import { type StateCounts, totalOf } from '../../domain/reviews/review-item.ts';
import type { Needs } from '../needs.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { HeldAccess } from './held-access.ts';
import type { ItemStatus } from './item-views.ts';
import type { AboutReview, ReviewRights } from './review-rights.ts';
import { endingSteps } from './rulings.ts';

/** With more waiting, those that have ended elsewhere are counted once the sweep has noted them. */
export const COMPARED_AT_ONCE = 1000;

export type Progress = Readonly<Record<ItemStatus | 'total', number>>;

interface Deps extends Needs<'reviewItems' | 'scheduler'> {
  heldAccess: HeldAccess;
  reviewRights: ReviewRights;
}

export class ReadReviewProgress implements UseCase<AboutReview, Progress> {
  readonly writes = 'never';
  readonly policy: PermissionPolicy<AboutReview>;

  constructor(private readonly deps: Deps) {
    this.policy = deps.reviewRights.canRead;
  }

  async run({ id }: AboutReview): Promise<Progress> {
    const review = await this.deps.reviewRights.require(id);
    const counts = review.counts ?? (await this.countsNow(review));
    const undecided = review.counts ? counts.pending : 0;
    return { ...counts, pending: counts.pending - undecided, undecided, total: totalOf(counts) };
  }

  private async countsNow({ id }: Review): Promise<StateCounts> {
    const counts = { ...(await this.deps.reviewItems.count(id)) };
    for (const state of ['pending', 'task'] as const) {
      if (counts[state] === 0 || counts[state] > COMPARED_AT_ONCE) continue;
      for await (const items of this.deps.reviewItems.read({ review: id, state })) {
        await this.deps.scheduler.pauseIfDue();
        for (const step of endingSteps(items, await this.deps.heldAccess.of(items))) {
          counts[state]--;
          counts[step.state]++;
        }
      }
    }
    return counts;
  }
}
