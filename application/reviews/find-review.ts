import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { signedIn } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { AboutReview } from './review-rights.ts';
import type { ReviewView, ReviewViews } from './review-views.ts';

export class FindReview implements UseCase<AboutReview, ReviewView | null> {
  readonly writes = 'never';
  readonly policy = signedIn;

  constructor(private readonly deps: Needs<'reviews'> & { reviewViews: ReviewViews }) {}

  async run({ id }: AboutReview, call: Call): Promise<ReviewView | null> {
    const review = await this.deps.reviews.find(id);
    for await (const view of this.deps.reviewViews.visible(callerOf(call), review ? [review] : [])) return view;
    return null;
  }
}
