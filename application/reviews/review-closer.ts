import type { Actor, Review, Step } from '../../domain/reviews/review.ts';
import type { ReviewItem, Sparing } from '../../domain/reviews/review-item.ts';
import type { Needs } from '../needs.ts';
import { oneAtATime } from '../support/one-at-a-time.ts';
import { untilUncontested } from '../support/retry.ts';
import type { KnownGroups } from '../usage/last-uses.ts';
import type { Call } from '../use-case/call.ts';
import type { HeldAccess } from './held-access.ts';
import type { ItemUses } from './item-uses.ts';
import type { LastKeepers } from './last-keepers.ts';
import { reviewEvent } from './review-events.ts';
import type { ReviewOpener } from './review-opener.ts';
import type { ReviewRights } from './review-rights.ts';
import { isOwnItem, type Reviewer, type Reviewers } from './reviewers.ts';
import type { Rulings } from './rulings.ts';

interface Deps extends Needs<'reviews' | 'reviewItems' | 'auditTrail' | 'clock' | 'scheduler'> {
  heldAccess: HeldAccess;
  itemUses: ItemUses;
  lastKeepers: LastKeepers;
  reviewOpener: ReviewOpener;
  reviewRights: ReviewRights;
  reviewers: Reviewers;
  rulings: Rulings;
}

/** Of an item that stays. If it was the closer's to remove, it was the last of its kind. */
function whySpared(item: ReviewItem, closer: Reviewer, isTheirs: boolean): Sparing {
  if (isTheirs) return item.access.kind === 'superAdmin' ? 'lastSuperAdmin' : 'lastOwner';
  if (!closer.principal.isActive) return 'closedWithoutRights';
  return isOwnItem(closer, item) ? 'ownAccess' : 'beyondCloser';
}

/** One write shuts out further decisions. The rest of the close can then be run again, by anyone. */
export class ReviewCloser {
  private readonly inTurn = oneAtATime();

  constructor(private readonly deps: Deps) {}

  /** What is undecided is removed, if at all, only as far as the closer could have removed it by hand. */
  async close(id: string, closer: Actor, call: Call): Promise<Review> {
    const review = await this.deps.reviewOpener.finish(id);
    if (review.stage === 'open') {
      const closedAt = this.deps.clock.now();
      const shut = (it: Review): Review | null =>
        it.stage === 'open' ? { ...it, stage: 'closing', closedAt, closer } : null;
      const event = reviewEvent('review.closed', review, { removeUndecided: review.removeUndecided });
      await this.deps.auditTrail.change(call, [event], async () => (await this.deps.reviews.change(id, shut)) !== null);
    }
    return this.finish(id, call);
  }

  finish(id: string, call: Call): Promise<Review> {
    const { rulings, reviewRights } = this.deps;
    return this.inTurn(id, async () => {
      const review = await reviewRights.require(id);
      if (review.stage !== 'closing') return review;
      await rulings.finish(review);
      await rulings.settle(review, 'task');
      await rulings.settle(review, 'pending');
      if (review.removeUndecided && review.closer) await this.removeUndecided(review, review.closer, call);
      await this.noteUses(review, call);
      return untilUncontested(() => this.seal(id));
    });
  }

  private async removeUndecided(review: Review, closer: Actor, call: Call): Promise<void> {
    const { reviewItems, reviewers, heldAccess, lastKeepers, itemUses, rulings, clock, scheduler } = this.deps;
    for await (const batch of reviewItems.read({ review: review.id, state: 'pending' })) {
      const held = await heldAccess.of(batch);
      const reviewer = await reviewers.ofActor(closer);
      const theirs = await reviewers.itemsFor(
        reviewer,
        review,
        batch.filter(({ id }) => held.has(id)),
        held,
      );
      const isOutside = (item: ReviewItem): boolean => heldAccess.isOutside(item);
      const going = await lastKeepers.dispensable(
        theirs.filter((item) => !isOutside(item)),
        held,
      );
      const steps = (await itemUses.withUse([...going, ...theirs.filter(isOutside)])).map(
        (item): Step => ({ itemId: item.id, state: isOutside(item) ? 'task' : 'removed', use: item.use }),
      );
      const decision = { by: closer.userId, at: clock.now(), note: null, isByClose: true };
      if (!(await lastKeepers.sparingASuperAdmin(going, () => rulings.make(review, steps, decision, call)))) return;
      const [taken, removable] = [new Set(steps.map(({ itemId }) => itemId)), new Set(theirs.map(({ id }) => id))];
      const sparings = batch
        .filter(({ id }) => held.has(id) && !taken.has(id))
        .map(
          (it): Step => ({ itemId: it.id, state: 'pending', spared: whySpared(it, reviewer, removable.has(it.id)) }),
        );
      if (!(await rulings.make(review, sparings, null, call))) return;
      await scheduler.pauseIfDue();
    }
  }

  /** What stays undecided may have been used since the start, and the evidence must not call it unused. */
  private async noteUses(review: Review, call: Call): Promise<void> {
    const { reviewItems, itemUses, rulings, scheduler } = this.deps;
    const groups: KnownGroups = new Map();
    for await (const batch of reviewItems.read({ review: review.id, state: 'pending' })) {
      const steps = (await itemUses.withUse(batch, groups))
        .filter(({ use }, i) => use.kind !== 'unused' && JSON.stringify(use) !== JSON.stringify(batch[i]?.use))
        .map(({ id, use }): Step => ({ itemId: id, state: 'pending', use }));
      if (!(await rulings.make(review, steps, null, call))) return;
      await scheduler.pauseIfDue();
    }
  }

  /** Null if another closer has made a ruling since the items were counted. */
  private async seal(id: string): Promise<Review | null> {
    const review = await this.deps.reviewRights.require(id);
    if (review.stage === 'closed') return review;
    await this.deps.rulings.finish(review);
    const counts = await this.deps.reviewItems.count(id);
    return this.deps.reviews.change(id, (it) =>
      it.stage === 'closing' && it.rulingCount === review.rulingCount ? { ...it, stage: 'closed', counts } : null,
    );
  }
}
