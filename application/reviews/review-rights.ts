import { isPortalScope } from '../../domain/access/portal-roles.ts';
import { actsAsSuperAdmin, type Principal } from '../../domain/access/principal.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { refusal } from '../../domain/errors.ts';
import { isOfCompany, type Review } from '../../domain/reviews/review.ts';
import { type Caller, ownSubject } from '../../domain/sessions/caller.ts';
import type { Needs } from '../needs.ts';
import { callerOf } from '../use-case/call.ts';
import type { PermissionPolicy } from '../use-case/use-case.ts';

export interface AboutReview {
  readonly id: string;
}

export interface Rights {
  readonly isReadable: boolean;
  readonly isClosable: boolean;
}

/** Who may start, read and close a review. `Reviewers` says who decides its items. */
export class ReviewRights {
  constructor(private readonly deps: Needs<'reviews' | 'guard' | 'resourceDates'>) {}

  readonly canRead: PermissionPolicy<AboutReview> = async ({ id }, call, guard) => {
    const caller = callerOf(call);
    if (!(await this.of(caller, await this.require(id), guard)).isReadable) throw refusal('mayNotReadReview');
  };

  readonly canClose: PermissionPolicy<AboutReview> = async ({ id }, call, guard) => {
    const caller = callerOf(call);
    if (!(await this.of(caller, await this.require(id), guard)).isClosable) throw refusal('mayNotCloseReview');
  };

  async require(id: string): Promise<Review> {
    const review = await this.deps.reviews.find(id);
    if (!review) throw refusal('noSuchReview');
    return review;
  }

  /** True for a super admin too. Only they own the company. */
  async owns(principal: Principal, scope: Scope, guard = this.deps.guard): Promise<boolean> {
    if (isOfCompany({ scope })) return actsAsSuperAdmin(principal);
    return isPortalScope(scope) ? guard.ownsPortal(principal, scope) : guard.administers(principal, scope);
  }

  /**
   * An owner cannot cut short a review that was started over their head, and an auditor cannot close one that then
   * removes access. A narrowed token never closes that kind, since the close may go on with all its owner's rights.
   */
  async of(caller: Caller, review: Review, guard = this.deps.guard): Promise<Rights> {
    const isAuditor = await guard.hasDuty(caller, 'audit');
    if (actsAsSuperAdmin(caller)) return { isReadable: true, isClosable: true };
    const isOwner = (await this.owns(caller, review.scope, guard)) && (await this.isOfPresent(review));
    const isStarter = ownSubject(caller)?.uid === review.starter.subject?.uid;
    const closesAsOwner = isOwner && (review.isByOwner || isStarter);
    return {
      isReadable: isAuditor || isOwner,
      isClosable: review.removeUndecided ? closesAsOwner && !caller.narrowing : closesAsOwner || isAuditor,
    };
  }

  /** False once its app or portal has been deleted, whatever has the name today. */
  async isOfPresent({ scope, startedAt }: Review): Promise<boolean> {
    return (await this.deps.resourceDates.sameSince(scope)) <= startedAt;
  }
}
