import { checkReason } from '../../domain/access/grant.ts';
import { AREA, ENTRY_ROLE, isPortalScope, OWNER_ROLE, PORTAL } from '../../domain/access/portal-roles.ts';
import { describeScope } from '../../domain/access/scope.ts';
import { badInput, notFound, unsupported } from '../../domain/errors.ts';
import type { AccessRequest } from '../../domain/requests/access-request.ts';
import { longestMinutes, MAX_OPEN_REQUESTS, MAX_REQUESTS_PER_HOUR } from '../../domain/requests/access-request.ts';
import { userSubject } from '../../domain/subject.ts';
import type { ResourceDates } from '../access/resource-dates.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { requestEvent } from '../audit/events.ts';
import type { HourlyLimit } from '../support/hourly-limit.ts';
import { countTowards } from '../support/hourly-limit.ts';
import { oneAtATime } from '../support/one-at-a-time.ts';
import type { Call } from '../use-case/call.ts';
import { ownAccountOf } from '../use-case/call.ts';
import type { Needs } from '../use-case/needs.ts';
import { allOf, notNarrowed, withAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { RequestManager } from './request-manager.ts';
import type { RequestNotices } from './request-notices.ts';
import type { RequestView } from './request-view.ts';
import { viewRequest } from './request-view.ts';

interface Input {
  readonly role: string;
  readonly on: unknown;
  readonly minutes: number;
  readonly reason: string;
}

const NEW_REQUESTS: HourlyLimit = {
  most: MAX_REQUESTS_PER_HOUR,
  message: `One person can make at most ${MAX_REQUESTS_PER_HOUR} requests in an hour.`,
};

const tooMany = (): Error =>
  badInput(`You have ${MAX_OPEN_REQUESTS} open requests, which is the most. Cancel one first.`);

interface Deps
  extends Needs<'accessPolicy' | 'requests' | 'grants' | 'requestLimits' | 'hourlyCounts' | 'clock' | 'secrets'> {
  requestManager: RequestManager;
  resourceDates: ResourceDates;
  requestNotices: RequestNotices;
  auditTrail: AuditTrail;
}

export class RequestAccess implements UseCase<Input, RequestView> {
  readonly policy = allOf<Input>(notNarrowed, withAccounts);
  private readonly inTurn = oneAtATime();

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<RequestView> {
    // One that was written before requests may drop a grant's `requestId`, on which the bounds of a lent role rest.
    if (!this.deps.grants.amend) throw unsupported("Requests need this program's GrantRepository to have `amend`.");
    const requester = userSubject(ownAccountOf(call));
    const terms = await this.check(input);
    return this.inTurn(requester.uid, async () => {
      const createdAt = this.deps.clock.now();
      if ((await this.deps.requestManager.listOpenOf(requester.uid)).length >= MAX_OPEN_REQUESTS) throw tooMany();
      await countTowards(NEW_REQUESTS, this.deps.hourlyCounts, `requests of ${requester.uid}`, createdAt);
      const times = { createdAt, expiresAt: createdAt + this.deps.requestLimits.waitMs };
      const request: AccessRequest = {
        id: this.deps.secrets.newId(),
        requester,
        ...terms,
        ...times,
        stage: 'pending',
        outcome: null,
      };
      await this.deps.auditTrail.change(call, [requestEvent('request.created', request)], () =>
        this.insertWithinLimit(request),
      );
      this.deps.requestNotices.tellApprovers(request);
      return viewRequest(request, createdAt);
    });
  }

  private async check({
    role,
    on,
    minutes,
    ...input
  }: Input): Promise<
    Pick<AccessRequest, 'role' | 'scope' | 'resourceCreatedAt' | 'lastDeletedAt' | 'minutes' | 'reason'>
  > {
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

  /** Another instance may have taken the last place. Nobody has been told of this one yet. */
  private async insertWithinLimit(request: AccessRequest): Promise<boolean> {
    await this.deps.requests.insert([request]);
    if ((await this.deps.requestManager.listOpenOf(request.requester.uid)).length <= MAX_OPEN_REQUESTS) return true;
    await this.deps.requests.remove(request.id);
    throw tooMany();
  }
}
