import { checkPage, MAX_PAGE_SIZE, type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import { type Review, statusOf } from '../../domain/reviews/review.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { signedIn } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { ReviewView, ReviewViews } from './review-views.ts';

interface Input extends PageRequest {
  readonly status?: 'open' | 'closed' | undefined;
}

export class ListReviews implements UseCase<Input, Page<ReviewView>> {
  readonly writes = 'never';
  readonly policy = signedIn;

  constructor(private readonly deps: Needs<'reviews' | 'scheduler'> & { reviewViews: ReviewViews }) {}

  async run(input: Input, call: Call): Promise<Page<ReviewView>> {
    const page = checkPage(input);
    const found: ReviewView[] = [];
    for await (const view of this.deps.reviewViews.visible(callerOf(call), this.withStatus(input.status))) {
      if (found.push(view) > page.offset + page.limit) break;
      await this.deps.scheduler.pauseIfDue();
    }
    return slicePage(found, page);
  }

  private async *withStatus(status: Input['status']): AsyncIterable<Review> {
    const { reviews, scheduler } = this.deps;
    for (let offset = 0, hasMore = true; hasMore; offset += MAX_PAGE_SIZE) {
      const batch = await (status === 'open' ? reviews.listActive() : reviews.list({ offset, limit: MAX_PAGE_SIZE }));
      yield* batch.filter((review) => !status || statusOf(review) === status);
      hasMore = status !== 'open' && batch.length === MAX_PAGE_SIZE;
      await scheduler.pauseIfDue();
    }
  }
}
