import type { Review } from '../../domain/reviews/review.ts';
import { iso } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { oneAtATime } from '../support/one-at-a-time.ts';
import type { Call } from '../use-case/call.ts';
import type { ItemGatherer } from './item-gatherer.ts';
import { reviewEvent } from './review-events.ts';
import type { ReviewNotices } from './review-notices.ts';
import type { ReviewRights } from './review-rights.ts';

export type NewReview = Omit<
  Review,
  'isStopped' | 'stage' | 'rulings' | 'rulingCount' | 'toldAt' | 'settledAt' | 'closedAt' | 'closer' | 'counts'
>;

interface Deps extends Needs<'reviews' | 'reviewItems' | 'auditTrail'> {
  itemGatherer: ItemGatherer;
  reviewNotices: ReviewNotices;
  reviewRights: ReviewRights;
}

/** Stores a review, and then its items. Any number of callers may do so for the same id, at once or in turn. */
export class ReviewOpener {
  private readonly inTurn = oneAtATime();

  constructor(private readonly deps: Deps) {}

  async open(fields: NewReview, call: Call): Promise<Review> {
    const { dueAt, repeatMonths, removeUndecided, round, startedAt } = fields;
    const untouched = { rulings: [], rulingCount: 0, toldAt: null, closedAt: null, closer: null, counts: null };
    const review: Review = { ...fields, ...untouched, stage: 'starting', isStopped: false, settledAt: startedAt };
    const event = reviewEvent('review.started', review, { dueAt: iso(dueAt), repeatMonths, removeUndecided, round });
    await this.deps.auditTrail.change(call, [event], () => this.deps.reviews.add(review));
    return this.finish(review.id);
  }

  /** Returns a review that is past its start as it is. */
  finish(id: string): Promise<Review> {
    const { reviews, reviewItems, itemGatherer, reviewNotices, reviewRights } = this.deps;
    return this.inTurn(id, async () => {
      const review = await reviewRights.require(id);
      if (review.stage !== 'starting') return review;
      // The items would be those of a namesake.
      const batches = (await reviewRights.isOfPresent(review)) ? itemGatherer.gather(review) : [];
      for await (const items of batches) {
        if ((await reviews.find(id))?.stage !== 'starting') break;
        await reviewItems.add(items);
      }
      const opened = await reviews.change(id, (it) => (it.stage === 'starting' ? { ...it, stage: 'open' } : null));
      if (opened) await reviewNotices.tellIfDue(opened);
      return reviewRights.require(id);
    });
  }
}
