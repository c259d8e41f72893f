import { DAY_MS } from '../../domain/durations.ts';
import { refusal } from '../../domain/errors.ts';
import { checkPage, type Page, type PageRequest, toPage } from '../../domain/paging.ts';
import { MAX_REVIEW_DAYS, type Review } from '../../domain/reviews/review.ts';
import type { Access, ItemState, ReviewItem } from '../../domain/reviews/review-item.ts';
import { checkKeyword, fold } from '../../domain/text.ts';
import { isUnusedSince } from '../../domain/usage/last-use.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { signedIn } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { HeldAccess } from './held-access.ts';
import { type ItemStatus, type ItemView, type ItemViews, statusOfItem } from './item-views.ts';
import type { ReviewRights } from './review-rights.ts';
import type { Reviewer, Reviewers } from './reviewers.ts';

interface Filter {
  readonly of?: 'toDecide' | 'mine' | 'all' | undefined;
  readonly state?: ItemStatus | undefined;
  readonly kind?: Access['kind'] | undefined;
  readonly keyword?: string | undefined;
  readonly unusedDays?: number | undefined;
}

interface Input extends Filter, PageRequest {
  readonly review: string;
}

function textsOf({ holder, holderName, access }: ReviewItem): string[] {
  const what = access.kind === 'grant' ? [access.roleName, ...Object.values(access.scope)] : [];
  return [holder.name, holderName ?? '', ...what, access.kind === 'membership' ? access.group.name : ''];
}

/** The one stored state that can show as this status, if there is only one. */
function storedAs(status: ItemStatus | undefined, { stage }: Review): ItemState | undefined {
  if (status === 'undecided') return 'pending';
  return stage !== 'closed' && (status === 'gone' || status === 'done') ? undefined : status;
}

interface Deps extends Needs<'reviewItems' | 'clock' | 'scheduler'> {
  heldAccess: HeldAccess;
  itemViews: ItemViews;
  reviewRights: ReviewRights;
  reviewers: Reviewers;
}

export class ListReviewItems implements UseCase<Input, Page<ItemView>> {
  readonly writes = 'never';
  readonly policy: PermissionPolicy<Input> = ({ of, review: id }, call, guard) =>
    (of === 'all' ? this.deps.reviewRights.canRead : signedIn)({ id }, call, guard);

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<Page<ItemView>> {
    const { offset, limit } = checkPage(input);
    const { of = 'toDecide', kind, unusedDays } = input;
    if (unusedDays !== undefined && !(unusedDays >= 1 && unusedDays <= MAX_REVIEW_DAYS))
      throw refusal('unusedDaysOutOfRange', { most: MAX_REVIEW_DAYS });
    const keyword = fold(checkKeyword(input.keyword ?? ''));
    const review = await this.deps.reviewRights.require(input.review);
    const state = of === 'toDecide' ? 'pending' : input.state;
    if (of === 'toDecide' && (review.stage !== 'open' || (input.state ?? state) !== state)) return toPage([], limit);
    const reviewer = await this.deps.reviewers.ofCaller(callerOf(call));
    const isUnfiltered = of === 'all' && !state && !kind && !keyword && !unusedDays;
    const batches = isUnfiltered
      ? this.deps.reviewItems.read({ review: review.id }, offset)
      : this.matching(reviewer, review, { of, state, kind, keyword, unusedDays });
    const found: ReviewItem[] = [];
    let toSkip = isUnfiltered ? 0 : offset;
    for await (const batch of batches) {
      if (found.push(...batch.slice(toSkip)) > limit) break;
      toSkip = Math.max(0, toSkip - batch.length);
    }
    const { items, hasMore } = toPage(found, limit);
    return { items: await this.deps.itemViews.of(reviewer, review, items), hasMore };
  }

  private async *matching(reviewer: Reviewer, review: Review, filter: Filter): AsyncIterable<readonly ReviewItem[]> {
    const { reviewItems, reviewers, heldAccess, itemViews, clock, scheduler } = this.deps;
    const { of, state: status, kind, keyword, unusedDays } = filter;
    const state = storedAs(status, review);
    const batches =
      of === 'all' ? reviewItems.read({ review: review.id, state }) : reviewers.candidates(reviewer, review, state);
    for await (const batch of batches) {
      await scheduler.pauseIfDue();
      let items: readonly ReviewItem[] = batch.filter(
        (it) =>
          (!kind || it.access.kind === kind) && (!keyword || textsOf(it).some((text) => fold(text).includes(keyword))),
      );
      const held = await heldAccess.of(status || of !== 'all' ? items : []);
      if (status) items = items.filter((item) => statusOfItem(item, review, held) === status);
      if (of !== 'all') items = await reviewers.itemsFor(reviewer, review, items, held);
      if (unusedDays) {
        // A use that is stored with an item says nothing of the time after it was stored.
        const now = review.closedAt ?? clock.now();
        items = (await itemViews.withLatestUse(review, items)).filter(({ use, givenAt, decision, state }) => {
          const since = (decision?.at ?? (state === 'pending' ? now : review.startedAt)) - unusedDays * DAY_MS;
          return (givenAt ?? 0) <= since && isUnusedSince(use, since);
        });
      }
      yield items;
    }
  }
}
