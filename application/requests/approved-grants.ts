import type { Grant } from '../../domain/access/grant.ts';
import { endOf } from '../../domain/access/grant.ts';
import { firstAttributeOf, scopeKey } from '../../domain/access/scope-keys.ts';
import { subjectKey } from '../../domain/access/subject.ts';
import { roleLent } from '../../domain/facts/known-facts.ts';
import type { HistoryRepository } from '../../domain/history/earlier-state.ts';
import { heldTag } from '../../domain/history/tags.ts';
import type { AccessRequest } from '../../domain/requests/access-request.ts';
import type { Clock } from '../../domain/system.ts';
import { mayEnter } from '../../domain/users/account.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';
import type { GrantManager } from '../access/grant-manager.ts';
import type { ResourceDates } from '../access/resource-dates.ts';
import type { Call } from '../call.ts';
import type { Facts } from '../facts/facts.ts';

/** The grant that an approval stands for. */
export class ApprovedGrants {
  constructor(
    private readonly grants: GrantManager,
    private readonly users: UserRepository,
    private readonly dates: ResourceDates,
    private readonly history: HistoryRepository,
    private readonly facts: Facts,
    private readonly clock: Clock,
  ) {}

  /** Why the request means nothing any more, or null if it still does. */
  async obstacleTo(request: AccessRequest): Promise<string | null> {
    const account = await this.users.findByUid(request.requester.uid);
    if (!account || !mayEnter(account)) return `${request.requester.name} has been disabled or deleted since asking.`;
    return (await this.isResourceThere(request)) ? null : 'What was asked for has been deleted since.';
  }

  async give({ id, requester, role, scope, reason, outcome }: AccessRequest, call: Call): Promise<void> {
    const expiresAt = outcome?.grantedUntil ?? 0;
    if (!outcome || expiresAt <= this.clock.now()) return;
    await this.facts.note([roleLent(requester, { role, scope }, outcome.at, expiresAt)]);
    await this.grants.giveAtLeast({ subject: requester, role, scope, expiresAt, reason, requestId: id }, call);
  }

  /** False if a deletion would have ended the grant, or if it was stored after all and has been revoked or cut short. */
  async isStillDue(request: AccessRequest): Promise<boolean> {
    const { requester, role, scope, outcome } = request;
    const states = await this.history.find(
      [heldTag(subjectKey(requester), firstAttributeOf(scope))],
      (outcome?.at ?? 0) - 1,
    );
    const wasIt = (grant: Grant): boolean =>
      grant.role === role && scopeKey(grant.scope) === scopeKey(scope) && endOf(grant) >= (outcome?.grantedUntil ?? 0);
    if (states.some(({ data }) => wasIt(JSON.parse(data)))) return false;
    return (await this.users.findByUid(requester.uid)) !== null && this.isResourceThere(request);
  }

  private async isResourceThere(request: AccessRequest): Promise<boolean> {
    const isGone = request.resourceCreatedAt !== null && (await this.dates.createdAt(request.scope)) === null;
    return !isGone && (await this.dates.ofPresent([request])).length > 0;
  }
}
