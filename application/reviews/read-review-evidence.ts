import type { Review } from '../../domain/reviews/review.ts';
import type { ReviewItem } from '../../domain/reviews/review-item.ts';
import type { Needs } from '../needs.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { HeldAccess } from './held-access.ts';
import { type ItemStatus, type ItemViews, statusOfItem } from './item-views.ts';
import type { AboutReview, ReviewRights } from './review-rights.ts';

export interface EvidenceItem extends ReviewItem {
  readonly status: ItemStatus;
}

export interface Evidence {
  readonly review: Review;
  readonly readAt: number;
  /** All of them, in batches. */
  readonly items: AsyncIterable<readonly EvidenceItem[]>;
}

interface Deps extends Needs<'reviewItems' | 'clock' | 'scheduler'> {
  heldAccess: HeldAccess;
  itemViews: ItemViews;
  reviewRights: ReviewRights;
}

/** That of a closed review comes from its own records alone, so it reads the same on any later day. */
export class ReadReviewEvidence implements UseCase<AboutReview, Evidence> {
  readonly writes = 'never';
  readonly policy: PermissionPolicy<AboutReview>;

  constructor(private readonly deps: Deps) {
    this.policy = deps.reviewRights.canRead;
  }

  async run({ id }: AboutReview): Promise<Evidence> {
    const review = await this.deps.reviewRights.require(id);
    return { review, readAt: this.deps.clock.now(), items: this.itemsOf(review) };
  }

  private async *itemsOf(review: Review): AsyncIterable<readonly EvidenceItem[]> {
    const { reviewItems, heldAccess, itemViews, scheduler } = this.deps;
    for await (const batch of reviewItems.read({ review: review.id })) {
      const held = await heldAccess.of(review.stage === 'closed' ? [] : batch);
      const items = await itemViews.withLatestUse(review, batch);
      yield items.map((item) => ({ ...item, status: statusOfItem(item, review, held) }));
      await scheduler.pauseIfDue();
    }
  }
}
