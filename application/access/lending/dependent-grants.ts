import type { Grant } from '../../../domain/access/grant.ts';
import { endOf } from '../../../domain/access/grant.ts';
import { scopeKey } from '../../../domain/access/scope-keys.ts';
import { groupBy } from '../../../domain/lists.ts';
import type { AccessRequest } from '../../../domain/requests/access-request.ts';
import { approvedOf } from '../../../domain/requests/request-repository.ts';
import { subjectKey } from '../../../domain/subject.ts';
import type { Needs } from '../../use-case/needs.ts';
import { MAX_OVERLAPPING } from '../moments/moment.ts';

const isFor = (request: AccessRequest, { subject, role, scope }: Grant): boolean =>
  request.requester.uid === subject.uid && request.role === role && scopeKey(request.scope) === scopeKey(scope);

/** Finds what was given on the strength of a requested role, and so must not outlast it. */
export class DependentGrants {
  constructor(private readonly deps: Needs<'accessPolicy' | 'grants' | 'requests' | 'clock'>) {}

  /** They name a request for this very grant: its latest, or one that has been extended since. */
  async of(grant: Grant): Promise<Grant[]> {
    const { id, role, scope, requestId } = grant;
    if (!requestId || !this.deps.accessPolicy.handsOutRoles(role)) return [];
    const requested: Grant[] = [];
    for (let offset = 0, hasMore = true; hasMore; offset += MAX_OVERLAPPING) {
      const page = await this.deps.grants.list(
        { within: scope },
        { offset, limit: MAX_OVERLAPPING },
        this.deps.clock.now(),
      );
      requested.push(...page.items.filter((it) => it.id !== id && it.requestId));
      hasMore = page.hasMore;
    }
    const dependents: Grant[] = [];
    for (const [namedId, grants] of groupBy(requested, (it) => it.requestId ?? '')) {
      const request = await this.deps.requests.findById(namedId);
      if (request && isFor(request, grant)) dependents.push(...grants);
    }
    return dependents;
  }

  /** Whether it was given on the strength of a role that has just been revoked or cut short. */
  async isUnfounded(grant: Grant): Promise<boolean> {
    const request = grant.requestId ? await this.deps.requests.findById(grant.requestId) : null;
    if (!request || isFor(request, grant)) return false;
    const basis = await this.deps.grants.findExact(subjectKey(request.requester), request.role, request.scope);
    return !basis || endOf(basis) < endOf(grant);
  }

  /** The longest approval of the same role that found this grant in place, and so stored nothing. */
  async approvalBehind(grant: Grant): Promise<Pick<Grant, 'expiresAt' | 'reason' | 'requestId'> | null> {
    const approved = await approvedOf(this.deps.requests, grant.subject.uid);
    const [longest = null] = approved
      .filter((request) => isFor(request, grant) && (request.outcome?.at ?? 0) >= grant.createdAt)
      .map(({ id, reason, outcome }) => ({ requestId: id, reason, expiresAt: outcome?.grantedUntil ?? 0 }))
      .sort((a, b) => b.expiresAt - a.expiresAt);
    return longest;
  }
}
