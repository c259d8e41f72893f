import { checkReason } from '../../domain/access/grant.ts';
import { ENTRY_ROLE, hasOwnDimensions, isPortalScope, OWNER_ROLE } from '../../domain/access/portal-roles.ts';
import { ReasonedError, refusal } from '../../domain/errors.ts';
import { longestMinutes } from '../../domain/requests/access-request.ts';
import { userSubject } from '../../domain/subject.ts';
import type { Needs } from '../needs.ts';
import { type Call, ownAccountOf } from '../use-case/call.ts';
import { allOf, notNarrowed, withAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { NewRequest, RequestManager } from './request-manager.ts';
import { type RequestView, viewRequest } from './request-view.ts';

interface Input {
  readonly role: string;
  readonly on: unknown;
  readonly minutes: number;
  readonly reason: string;
}

interface Deps extends Needs<'policyFinder' | 'exclusiveRoles' | 'grants' | 'requestLimits' | 'resourceDates'> {
  requestManager: RequestManager;
}

export class RequestAccess implements UseCase<Input, RequestView> {
  readonly policy = allOf<Input>(notNarrowed, withAccounts);

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<RequestView> {
    // One that was written before requests may drop a grant's `requestId`, on which the bounds of a lent role rest.
    if (!this.deps.grants.amend) throw refusal('ownGrantRepository');
    const requester = userSubject(ownAccountOf(call));
    const wanted = await this.check(input);
    const obstacle = await this.deps.exclusiveRoles.obstacleToGrant({ subject: requester, ...wanted });
    if (obstacle) throw new ReasonedError(obstacle);
    const { request, isRepeat } = await this.deps.requestManager.open(requester, wanted, call);
    return { ...viewRequest(request, request.createdAt), ...(isRepeat && { isRepeat }) };
  }

  private async check({ role: name, on, minutes, ...input }: Input): Promise<NewRequest> {
    const most = longestMinutes(this.deps.requestLimits);
    if (!Number.isInteger(minutes) || minutes < 1 || minutes > most) throw refusal('minutesOutOfRange', { most });
    const reason = checkReason(input.reason);
    if (reason === null) throw refusal('requestWithoutReason');
    const policy = await this.deps.policyFinder.forScopes([on]);
    const scope = policy.scope(on);
    const isEntry = name === ENTRY_ROLE;
    if (name === OWNER_ROLE || (isEntry && (!isPortalScope(scope) || hasOwnDimensions(scope)))) {
      throw refusal('notAnEntryRequest');
    }
    const { role } = isEntry ? { role: name } : policy.toGrant(name, scope);
    if (policy.roleIncludes(role, policy.permissionFor('configure') ?? '') && Object.keys(scope).length === 0)
      throw refusal('configureIsNotLent', { role });
    // In this order, so that a deletion between the two reads leaves a request that can not be approved.
    const lastDeletedAt = await this.deps.resourceDates.deletedAt(scope);
    const resourceCreatedAt = await this.deps.resourceDates.createdAt(scope);
    if (isEntry && resourceCreatedAt === null) throw refusal('noSuchPortalOrArea', { scope });
    return { role, scope, resourceCreatedAt, lastDeletedAt, minutes, reason };
  }
}
