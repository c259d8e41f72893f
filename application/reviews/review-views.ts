import { isOfCompany, isOverdue, type Review } from '../../domain/reviews/review.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import { compareText } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';
import type { ItemViews } from './item-views.ts';
import type { ReviewRights, Rights } from './review-rights.ts';
import type { Reviewers } from './reviewers.ts';
import { isWithin } from './scope-grants.ts';

export interface ReviewView extends Review, Rights {
  readonly isOverdue: boolean;
}

interface Deps extends Needs<'reviews' | 'guard' | 'clock'> {
  itemViews: ItemViews;
  reviewRights: ReviewRights;
  reviewers: Reviewers;
}

/** Reviews as a caller sees them. */
export class ReviewViews {
  constructor(private readonly deps: Deps) {}

  async of(caller: Caller, review: Review): Promise<ReviewView> {
    const rights = await this.deps.reviewRights.of(caller, review);
    return { ...review, ...rights, isOverdue: isOverdue(review, this.deps.clock.now()) };
  }

  /** Those that the caller may read, and the open ones with items that go to them. */
  async *visible(caller: Caller, reviews: AsyncIterable<Review> | Iterable<Review>): AsyncIterable<ReviewView> {
    const { guard, reviewers, itemViews } = this.deps;
    const resources = (await guard.hasDuty(caller, 'audit')) ? null : await reviewers.resourcesOf(caller);
    if (resources?.length === 0) return;
    const reviewer = await reviewers.ofCaller(caller);
    for await (const review of reviews) {
      if (resources && !isOfCompany(review) && !resources.some((resource) => isWithin(resource, review))) continue;
      const view = await this.of(caller, review);
      if (view.isReadable || (review.stage === 'open' && (await itemViews.hasAny(reviewer, review)))) yield view;
    }
  }

  /** All of them, whoever asks. The one that was due first comes first. */
  async overdue(): Promise<Review[]> {
    const now = this.deps.clock.now();
    const reviews = await this.deps.reviews.listActive();
    return reviews
      .filter((review) => isOverdue(review, now))
      .sort((a, b) => a.dueAt - b.dueAt || compareText(a.id, b.id));
  }
}
