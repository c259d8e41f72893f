import { checkReason } from '../../domain/access/grant.ts';
import { AREA, ENTRY_ROLE, isPortalScope, OWNER_ROLE, PORTAL } from '../../domain/access/portal-roles.ts';
import { describeScope } from '../../domain/access/scope.ts';
import { badInput, notFound, unsupported } from '../../domain/errors.ts';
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

interface Deps extends Needs<'accessPolicy' | 'grants' | 'requestLimits' | 'resourceDates'> {
  requestManager: RequestManager;
}

export class RequestAccess implements UseCase<Input, RequestView> {
  readonly policy = allOf<Input>(notNarrowed, withAccounts);

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<RequestView> {
    // One that was written before requests may drop a grant's `requestId`, on which the bounds of a lent role rest.
    if (!this.deps.grants.amend) throw unsupported("Requests need this program's GrantRepository to have `amend`.");
    const requester = userSubject(ownAccountOf(call));
    const request = await this.deps.requestManager.open(requester, await this.check(input), call);
    return viewRequest(request, request.createdAt);
  }

  private async check({ role, on, minutes, ...input }: Input): Promise<NewRequest> {
    const most = longestMinutes(this.deps.requestLimits);
    if (!Number.isInteger(minutes) || minutes < 1 || minutes > most)
      throw badInput(`Ask for 1 to ${most} minutes.`, 'minutes');
    const reason = checkReason(input.reason);
    if (reason === null) throw badInput('Say why you need it.', 'reason');
    const scope = this.deps.accessPolicy.scope(on);
    const isEntry = role === ENTRY_ROLE;
    if (role === OWNER_ROLE || isEntry !== isPortalScope(scope)) {
      throw badInput(
        `Of a portal, ask for the role ${ENTRY_ROLE} on {${PORTAL}: NAME}, or on one ${AREA} of it.`,
        'role',
      );
    }
    if (!isEntry) this.deps.accessPolicy.grantScope(role, scope);
    // In this order, so that a deletion between the two reads leaves a request that can not be approved.
    const lastDeletedAt = await this.deps.resourceDates.deletedAt(scope);
    const resourceCreatedAt = await this.deps.resourceDates.createdAt(scope);
    if (isEntry && resourceCreatedAt === null)
      throw notFound(`There is no such portal or area: ${describeScope(scope)}.`, 'scope');
    return { role, scope, resourceCreatedAt, lastDeletedAt, minutes, reason };
  }
}
