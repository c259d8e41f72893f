import { actorOf } from '../../domain/reviews/review.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { ReviewCloser } from './review-closer.ts';
import type { AboutReview, ReviewRights } from './review-rights.ts';
import type { ReviewView, ReviewViews } from './review-views.ts';

interface Deps {
  reviewCloser: ReviewCloser;
  reviewRights: ReviewRights;
  reviewViews: ReviewViews;
}

export class CloseReview implements UseCase<AboutReview, ReviewView> {
  readonly policy: PermissionPolicy<AboutReview>;

  constructor(private readonly deps: Deps) {
    this.policy = deps.reviewRights.canClose;
  }

  async run({ id }: AboutReview, call: Call): Promise<ReviewView> {
    const caller = callerOf(call);
    return this.deps.reviewViews.of(caller, await this.deps.reviewCloser.close(id, actorOf(caller), call));
  }
}
