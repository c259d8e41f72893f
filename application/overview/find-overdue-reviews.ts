import { slicePage } from '../../domain/paging.ts';
import type { Review } from '../../domain/reviews/review.ts';
import type { Needs } from '../needs.ts';
import type { ReviewView, ReviewViews } from '../reviews/review-views.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { COST_OF_READS, type Findings, findAmong, type Search, throughPages } from './findings.ts';
import { forOwnPart } from './policies.ts';

/** Those that the caller may read, or has items to decide in. The one that was due first comes first. */
export class FindOverdueReviews implements UseCase<Search, Findings<ReviewView>> {
  readonly writes = 'never';
  readonly policy = forOwnPart;

  constructor(private readonly deps: Needs<'scheduler'> & { reviewViews: ReviewViews }) {}

  async run(search: Search, call: Call): Promise<Findings<ReviewView>> {
    const { reviewViews, scheduler } = this.deps;
    const overdue = await reviewViews.overdue();
    const visibleAmong = async (reviews: readonly Review[]) => {
      const views = new Map<string, ReviewView>();
      for await (const view of reviewViews.visible(callerOf(call), reviews)) views.set(view.id, view);
      return ({ id }: Review) => views.get(id) ?? null;
    };
    const source = throughPages(
      { read: (page) => slicePage(overdue, page), keyOf: ({ dueAt, id }) => `${new Date(dueAt).toISOString()} ${id}` },
      visibleAmong,
      () => COST_OF_READS,
    );
    return findAmong([['reviews', source]], search, scheduler);
  }
}
