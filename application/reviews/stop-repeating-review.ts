import { nextRoundId, type Review, stopped } from '../../domain/reviews/review.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { reviewEvent } from './review-events.ts';
import type { AboutReview, ReviewRights } from './review-rights.ts';
import type { ReviewView, ReviewViews } from './review-views.ts';

interface Deps extends Needs<'reviews' | 'auditTrail' | 'secrets'> {
  reviewRights: ReviewRights;
  reviewViews: ReviewViews;
}

/** It goes on to the latest round, since a page may show an earlier one. */
export class StopRepeatingReview implements UseCase<AboutReview, ReviewView> {
  readonly policy: PermissionPolicy<AboutReview>;

  constructor(private readonly deps: Deps) {
    this.policy = deps.reviewRights.canClose;
  }

  async run({ id }: AboutReview, call: Call): Promise<ReviewView> {
    const { reviews, auditTrail, reviewRights, reviewViews, secrets } = this.deps;
    for (
      let round: Review | null = await reviewRights.require(id);
      round;
      round = await reviews.find(nextRoundId(round, secrets))
    ) {
      if (round.nextAt === null) continue;
      const { id } = round;
      const stop = async (): Promise<boolean> => (await reviews.change(id, stopped)) !== null;
      await auditTrail.change(call, [reviewEvent('review.repeat_stopped', round)], stop);
    }
    return reviewViews.of(callerOf(call), await reviewRights.require(id));
  }
}
