import { isPortalScope } from '../../domain/access/portal-roles.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { scopeKey } from '../../domain/access/scope-keys.ts';
import { refusal } from '../../domain/errors.ts';
import {
  actorOf,
  checkDates,
  isOfCompany,
  isOver,
  MAX_ACTIVE_REVIEWS,
  MAX_ACTIVE_REVIEWS_OF_SCOPE,
  MAX_REVIEW_NAME_LENGTH,
  monthsAfter,
  reviewId,
} from '../../domain/reviews/review.ts';
import { checkName } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';
import { countTowards } from '../support/hourly-limit.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { ReviewOpener } from './review-opener.ts';
import type { ReviewRights } from './review-rights.ts';
import type { ReviewView, ReviewViews } from './review-views.ts';
import type { ScopeGrants } from './scope-grants.ts';

const STARTS = { most: 200, reason: 'tooManyReviewsStarted' } as const;

interface Input {
  readonly name: string;
  readonly on: unknown;
  readonly dueAt: number;
  readonly repeatMonths?: number | undefined;
  readonly removeUndecided?: boolean | undefined;
}

interface Deps
  extends Needs<'reviews' | 'hourlyCounts' | 'policyFinder' | 'resourceDates' | 'guard' | 'clock' | 'secrets'> {
  reviewOpener: ReviewOpener;
  reviewRights: ReviewRights;
  reviewViews: ReviewViews;
  scopeGrants: ScopeGrants;
}

export class StartReview implements UseCase<Input, ReviewView> {
  /** Removing what is undecided is a decision, which an auditor may not make. */
  readonly policy: PermissionPolicy<Input> = async ({ on, removeUndecided }, call, guard) => {
    const caller = callerOf(call);
    const isOwner = await this.deps.reviewRights.owns(caller, await guard.policyFinder.scope(on), guard);
    if (!isOwner && !(await guard.hasDuty(caller, 'audit'))) throw refusal('mayNotStartReview');
    if (removeUndecided && (!isOwner || caller.narrowing)) throw refusal('mayNotRemoveUndecided');
  };

  constructor(private readonly deps: Deps) {}

  async run({ dueAt, removeUndecided = false, ...input }: Input, call: Call): Promise<ReviewView> {
    const { reviewOpener, reviewViews, guard, hourlyCounts, clock } = this.deps;
    const [caller, now, repeatMonths] = [callerOf(call), clock.now(), input.repeatMonths ?? null];
    const name = checkName(input.name, { label: 'name', field: 'name', maxLength: MAX_REVIEW_NAME_LENGTH });
    checkDates(dueAt, repeatMonths, now);
    const scope = await this.existingScope(input.on);
    const terms = { name, scope, dueAt, repeatMonths, removeUndecided, starter: actorOf(caller) };
    const { id, isTaken } = await this.idFor(terms);
    if (isTaken) return reviewViews.of(caller, await reviewOpener.finish(id));
    await this.requireRoom(scope);
    await countTowards(STARTS, hourlyCounts, `reviews ${caller.subjectKeys[0] ?? ''}`, now);
    const series = { round: 1, firstAt: now, nextAt: repeatMonths && monthsAfter(now, repeatMonths) };
    const isByOwner = !(await guard.hasDuty(caller, 'audit'));
    return reviewViews.of(
      caller,
      await reviewOpener.open({ ...terms, ...series, id, startedAt: now, isByOwner }, call),
    );
  }

  /** An app need not be registered to have grants. */
  private async existingScope(on: unknown): Promise<Scope> {
    const { policyFinder, resourceDates, scopeGrants } = this.deps;
    const scope = await policyFinder.scope(on);
    if (isOfCompany({ scope })) return scope;
    if (!policyFinder.base.resourceOf(scope))
      throw refusal('reviewScopeTooWide', { dimension: policyFinder.base.rootDimension });
    if ((await resourceDates.createdAt(scope)) !== null) return scope;
    if (isPortalScope(scope) || (await scopeGrants.first(scope, 1)).items.length === 0)
      throw refusal('nothingToReview', { scope });
    return scope;
  }

  /** The same terms give the same id, on any instance, until that review is closed. */
  private async idFor(terms: { readonly scope: Scope }): Promise<{ id: string; isTaken: boolean }> {
    for (let earlier = 0; ; earlier++) {
      const id = reviewId([{ ...terms, scope: scopeKey(terms.scope) }, earlier], this.deps.secrets);
      const review = await this.deps.reviews.find(id);
      if (!review || (!isOver(review) && (await this.deps.reviewRights.isOfPresent(review))))
        return { id, isTaken: review !== null };
    }
  }

  /** By app or portal, so that no owner can use up the room of the others, or of the company. */
  private async requireRoom(scope: Scope): Promise<void> {
    const keyOf = (it: Scope): string => scopeKey(this.deps.policyFinder.base.resourceOf(it) ?? {});
    const active = await this.deps.reviews.listActive();
    const ofScope = active.filter((review) => keyOf(review.scope) === keyOf(scope));
    const isFull = active.length >= MAX_ACTIVE_REVIEWS && !isOfCompany({ scope });
    if (isFull || ofScope.length >= MAX_ACTIVE_REVIEWS_OF_SCOPE)
      throw refusal('tooManyReviews', { most: MAX_ACTIVE_REVIEWS, ofScope: MAX_ACTIVE_REVIEWS_OF_SCOPE });
  }
}
