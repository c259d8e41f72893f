import { checkReason } from '../../domain/access/grant.ts';
import { refusal } from '../../domain/errors.ts';
import { checkBatch } from '../../domain/paging.ts';
import { reviewOfItem } from '../../domain/reviews/item-ids.ts';
import { isOver, type Review, type Step } from '../../domain/reviews/review.ts';
import { canBecome, type ItemState, type ReviewItem } from '../../domain/reviews/review-item.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { HeldAccess } from './held-access.ts';
import type { ItemUses } from './item-uses.ts';
import type { ItemView, ItemViews } from './item-views.ts';
import type { LastKeepers } from './last-keepers.ts';
import type { ReviewRights } from './review-rights.ts';
import { isOwnItem, type Reviewers } from './reviewers.ts';
import { endingSteps, type Rulings } from './rulings.ts';

interface Input {
  readonly ids: readonly string[];
  readonly keep: boolean;
  readonly note?: string | undefined;
}

function refuseRemoved(items: readonly ReviewItem[]): void {
  const removed = items.find(({ state }) => state === 'removed' || state === 'task' || state === 'done');
  if (removed) throw refusal('reviewItemRemoved', { by: removed.decision?.by ?? '', holder: removed.holder.name });
}

interface Deps extends Needs<'reviewItems' | 'clock'> {
  heldAccess: HeldAccess;
  itemUses: ItemUses;
  itemViews: ItemViews;
  lastKeepers: LastKeepers;
  reviewRights: ReviewRights;
  reviewers: Reviewers;
  rulings: Rulings;
}

/** Keeps or removes items. Saying the same again changes nothing, and the first to say it stays on record. */
export class DecideReviewItems implements UseCase<Input, ItemView[]> {
  readonly policy: PermissionPolicy<Input> = async ({ ids }, call, guard) => {
    const { reviewers, heldAccess } = this.deps;
    const reviewer = await reviewers.ofCaller(callerOf(call));
    if (ids.length === 0) return;
    const [items, review] = [await this.itemsOf(ids), await this.reviewOf(ids)];
    if (items.some((item) => isOwnItem(reviewer, item))) throw refusal('reviewingOwnAccess');
    const theirs = await reviewers.itemsFor(reviewer, review, items, await heldAccess.of(items), guard);
    if (theirs.length < items.length) throw refusal('mayNotDecideItem');
  };

  constructor(private readonly deps: Deps) {}

  async run({ ids, keep, ...input }: Input, call: Call): Promise<ItemView[]> {
    const { rulings, lastKeepers, itemViews, reviewers, clock } = this.deps;
    const note = checkReason(input.note, 'note');
    if (ids.length === 0) return [];
    const review = await this.reviewOf(ids);
    if (review.stage !== 'open') throw refusal(isOver(review) ? 'reviewClosed' : 'reviewStillStarting');
    // An earlier try at these may have been cut off.
    const asked = new Set(ids);
    await rulings.finish({
      ...review,
      rulings: review.rulings.filter(({ steps }) => steps.some((it) => asked.has(it.itemId))),
    });
    const items = await this.itemsOf(ids);
    if (keep) refuseRemoved(items);
    const steps = await this.stepsFor(items, keep);
    const removing = new Set(steps.filter(({ state }) => state === 'removed').map(({ itemId }) => itemId));
    const decision = { by: callerOf(call).userId, at: clock.now(), note, isByClose: false };
    const rule = (): Promise<boolean> => rulings.make(review, steps, decision, call);
    if (
      !(await lastKeepers.sparingASuperAdmin(
        items.filter(({ id }) => removing.has(id)),
        rule,
      ))
    )
      throw refusal('reviewClosed');
    const views = await itemViews.of(await reviewers.ofCaller(callerOf(call)), review, await this.itemsOf(ids));
    const byId = new Map(views.map((view) => [view.id, view]));
    return ids.flatMap((id) => byId.get(id) ?? []);
  }

  private async stepsFor(items: readonly ReviewItem[], keep: boolean): Promise<Step[]> {
    const { heldAccess, itemUses } = this.deps;
    const held = await heldAccess.of(items);
    const stateOf = (item: ReviewItem): ItemState => (keep ? 'kept' : heldAccess.isOutside(item) ? 'task' : 'removed');
    const changing = await itemUses.withUse(items.filter((it) => held.has(it.id) && canBecome(it, stateOf(it))));
    return [...endingSteps(items, held), ...changing.map((it) => ({ itemId: it.id, state: stateOf(it), use: it.use }))];
  }

  private async itemsOf(ids: readonly string[]): Promise<ReviewItem[]> {
    const distinct = [...new Set(checkBatch(ids, 'ids'))];
    const items = await this.deps.reviewItems.findByIds(distinct);
    if (items.length < distinct.length) throw refusal('noSuchReviewItem');
    return items;
  }

  private reviewOf(ids: readonly string[]): Promise<Review> {
    const [id = '', ...others] = new Set(ids.map(reviewOfItem));
    if (others.length > 0) throw refusal('itemsOfSeveralReviews');
    return this.deps.reviewRights.require(id);
  }
}
