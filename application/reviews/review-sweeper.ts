import { isPortalScope } from '../../domain/access/portal-roles.ts';
import type { Expiring } from '../../domain/collection.ts';
import { DAY_MS, MINUTE_MS } from '../../domain/durations.ts';
import {
  type Actor,
  monthsAfter,
  nextRoundAt,
  nextRoundId,
  type Review,
  stopped,
} from '../../domain/reviews/review.ts';
import type { Needs } from '../needs.ts';
import { trustedCall } from '../use-case/call.ts';
import { COMPARED_AT_ONCE } from './read-review-progress.ts';
import type { ReviewCloser } from './review-closer.ts';
import type { ReviewNotices } from './review-notices.ts';
import type { ReviewOpener } from './review-opener.ts';
import type { ReviewRights } from './review-rights.ts';
import type { Reviewers } from './reviewers.ts';
import type { Rulings } from './rulings.ts';

/** Work that is younger is left to the request that began it. */
const UNDER_WAY_MS = 2 * MINUTE_MS;
/** Between two comparisons of a large review with the present, so that they take a small share of the time. */
const PAUSE_PER_ITEM_MS = (30 * MINUTE_MS) / 100_000;
const ACTOR = '(gatehouse)';
/** No service has this uid, so a close in its name removes nothing. */
const WITHOUT_RIGHTS: Actor = { userId: ACTOR, subject: { kind: 'service', uid: ACTOR, name: ACTOR } };

/** With the rights that its starter has today. */
const asStarter = ({ starter }: Review): Actor => ({ ...starter, userId: ACTOR });

interface Deps extends Needs<'reviews' | 'reviewItems' | 'resourceDates' | 'secrets'> {
  reviewCloser: ReviewCloser;
  reviewNotices: ReviewNotices;
  reviewOpener: ReviewOpener;
  reviewRights: ReviewRights;
  reviewers: Reviewers;
  rulings: Rulings;
}

/** Finishes what was cut off, notes what has ended, reminds, closes, and starts the next rounds. It removes no record. */
export class ReviewSweeper implements Expiring {
  constructor(private readonly deps: Deps) {}

  async removeExpired(now: number): Promise<number> {
    const failures: unknown[] = [];
    for (const review of await this.deps.reviews.listActive())
      await this.attendTo(review, now).catch((error: unknown) => failures.push(error));
    if (failures.length > 0) throw failures[0];
    return 0;
  }

  private async attendTo(review: Review, now: number): Promise<void> {
    const { id, stage, startedAt, closedAt, nextAt } = review;
    const longAgo = now - UNDER_WAY_MS;
    if (nextAt !== null && nextAt <= now) return this.repeat(review, now);
    if (stage === 'starting' && startedAt <= longAgo) await this.deps.reviewOpener.finish(id);
    if (stage === 'closing' && (closedAt ?? 0) <= longAgo) await this.deps.reviewCloser.finish(id, trustedCall(ACTOR));
    if (stage !== 'open') return;
    if (await this.closesItself(review, now)) return void (await this.close(review, asStarter(review)));
    await this.deps.rulings.finish(review, longAgo);
    await this.deps.rulings.settle(review, 'task');
    if (await this.isTimeToSettle(review, now)) {
      await this.deps.rulings.settle(review, 'pending');
      await this.deps.reviews.change(id, (it) => (it.stage === 'open' ? { ...it, settledAt: now } : null));
    }
    await this.deps.reviewNotices.tellIfDue(review);
  }

  /** The progress of a large review rests on it, whereas that of a small one is worked out when it is read. */
  private async isTimeToSettle({ id, settledAt }: Review, now: number): Promise<boolean> {
    const { pending } = await this.deps.reviewItems.count(id);
    return now - settledAt >= (pending > COMPARED_AT_ONCE ? pending * PAUSE_PER_ITEM_MS : DAY_MS);
  }

  /**
   * After a long outage, or in a restored backup, reviewers may not have had their say. And in the name of a starter who
   * has lost the right, the close would remove nothing. Such a review becomes overdue, for a person to look at.
   */
  private async closesItself({ removeUndecided, dueAt, starter, scope }: Review, now: number): Promise<boolean> {
    if (!removeUndecided || now < dueAt || now >= dueAt + DAY_MS) return false;
    const { principal } = await this.deps.reviewers.ofActor(starter);
    return principal.isActive && this.deps.reviewRights.owns(principal, scope);
  }

  private close({ id }: Review, closer: Actor): Promise<Review> {
    return this.deps.reviewCloser.close(id, closer, trustedCall(ACTOR));
  }

  /** A round that is still open is closed first. A deleted app or portal has no next one. */
  private async repeat(review: Review, now: number): Promise<void> {
    const { reviews, reviewOpener, secrets } = this.deps;
    const call = trustedCall(ACTOR);
    // An outage makes this close late, or has made the round start so late that it is cut short.
    const isOnTime = now < (review.nextAt ?? now) + DAY_MS && now > review.dueAt - DAY_MS;
    const { nextAt } = await this.close(review, isOnTime ? asStarter(review) : WITHOUT_RIGHTS);
    const { name, scope, starter, isByOwner, removeUndecided, repeatMonths, firstAt, round } = review;
    if (nextAt !== null && repeatMonths !== null && (await this.stillExists(review))) {
      const same = { name, scope, starter, isByOwner, removeUndecided, repeatMonths, firstAt };
      const dates = {
        startedAt: now,
        dueAt: Math.min(now + review.dueAt - review.startedAt, monthsAfter(now, repeatMonths)),
        nextAt: nextRoundAt(firstAt, repeatMonths, now),
      };
      const { id } = await reviewOpener.open(
        { ...same, ...dates, id: nextRoundId(review, secrets), round: round + 1 },
        call,
      );
      // Someone has stopped the repeat meanwhile, and may not have seen this round.
      if ((await reviews.find(review.id))?.isStopped) await reviews.change(id, stopped);
    }
    await reviews.change(review.id, (it) => ({ ...it, nextAt: null }));
  }

  private async stillExists(review: Review): Promise<boolean> {
    const isGone = isPortalScope(review.scope) && (await this.deps.resourceDates.createdAt(review.scope)) === null;
    return !isGone && this.deps.reviewRights.isOfPresent(review);
  }
}
