import { actsAsSuperAdmin } from '../../domain/access/principal.ts';
import { attributeKeys, scopeKey } from '../../domain/access/scope-keys.ts';
import { refusal } from '../../domain/errors.ts';
import { groupBy } from '../../domain/lists.ts';
import { checkPage, MAX_PAGE_SIZE, mapPage, type Page, type PageRequest, slicePage } from '../../domain/paging.ts';
import type { AccessRequest, RequestStage, RequestStatus } from '../../domain/requests/access-request.ts';
import { statusOf } from '../../domain/requests/access-request.ts';
import type { RequestFilter } from '../../domain/requests/request-repository.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { notNarrowed, onDuty, signedIn } from '../use-case/policies.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { RequestManager } from './request-manager.ts';
import { type RequestView, viewRequest } from './request-view.ts';

export type RequestList = 'mine' | 'toDecide' | 'all';

interface Input extends PageRequest {
  readonly of: RequestList;
  readonly status?: RequestStatus | undefined;
}

const STAGES: Readonly<Record<RequestStatus, readonly RequestStage[]>> = {
  pending: ['pending'],
  approved: ['granting', 'approved'],
  denied: ['denied'],
  cancelled: ['cancelled'],
  expired: ['pending', 'expired'],
};

/** Where the store can not tell which requests belong in a list, only this many of the newest are looked at. */
const MAX_SIFTED = 2000;

interface Deps extends Needs<'requests' | 'policyFinder' | 'clock' | 'guard' | 'resourceDates'> {
  requestManager: RequestManager;
}

export class ListRequests implements UseCase<Input, Page<RequestView>> {
  readonly writes = 'ifPossible';
  /** What is to decide is sifted by the caller's rights. */
  readonly policy: PermissionPolicy<Input> = (input, call, guard) =>
    ({ mine: notNarrowed, toDecide: signedIn, all: onDuty('audit') })[input.of](input, call, guard);

  constructor(private readonly deps: Deps) {}

  async run({ of, status, ...input }: Input, call: Call): Promise<Page<RequestView>> {
    const page = checkPage(input);
    const caller = callerOf(call);
    const now = this.deps.clock.now();
    const stages = status && STAGES[status];
    const inStatus = (all: readonly AccessRequest[]) => all.filter((it) => !status || statusOf(it, now) === status);
    let found: Page<AccessRequest>;
    if (of === 'toDecide') {
      const filter = { ...(await this.reachOf(caller)), stages };
      found = await this.sift(filter, page, (some) => this.decidable(inStatus(some), caller));
    } else {
      const filter = { requesterUids: of === 'mine' ? [caller.account?.uid ?? ''] : undefined, stages };
      // One that has lapsed is stored as pending until the next sweep.
      found = await (stages?.includes('pending')
        ? this.sift(filter, page, async (some) => inStatus(some))
        : this.deps.requests.list(filter, page));
    }
    // Nobody is told of an approval that has no grant.
    for (const request of found.items) await this.deps.requestManager.resume(request);
    return mapPage(found, (request) => viewRequest(request, now));
  }

  private async sift(
    filter: RequestFilter,
    page: PageRequest,
    keep: (some: readonly AccessRequest[]) => Promise<readonly AccessRequest[]>,
  ): Promise<Page<AccessRequest>> {
    if (page.offset >= MAX_SIFTED) throw refusal('requestListCut', { most: MAX_SIFTED });
    const kept: AccessRequest[] = [];
    let hasMore = filter.attributes?.length !== 0;
    for (
      let offset = 0;
      hasMore && offset < MAX_SIFTED && kept.length <= page.offset + page.limit;
      offset += MAX_PAGE_SIZE
    ) {
      const read = await this.deps.requests.list(filter, { offset, limit: MAX_PAGE_SIZE });
      kept.push(...(await keep(read.items)));
      hasMore = read.hasMore;
    }
    return slicePage(kept, page);
  }

  /** Narrows the search to the apps and portals in which the caller's grants let them hand something out. */
  private async reachOf(caller: Caller): Promise<RequestFilter> {
    if (caller.isSuperAdmin || (await this.deps.guard.hasDuty(caller, 'configure'))) return {};
    const held = await this.deps.guard.grantsOf(caller.subjectKeys);
    const policy = await this.deps.policyFinder.forGrants(held);
    const resources = held
      .filter(({ role }) => policy.grantingPermissionsOf(role).length > 0)
      .map(({ scope }) => policy.resourceOf(scope));
    return resources.includes(null)
      ? {}
      : { attributes: [...new Set(resources.flatMap((it) => attributeKeys(it ?? {})))] };
  }

  private async decidable(requests: readonly AccessRequest[], caller: Caller): Promise<readonly AccessRequest[]> {
    const ofOthers = requests.filter(({ requester }) => requester.uid !== caller.account?.uid);
    if (actsAsSuperAdmin(caller)) return ofOthers;
    const beyond = new Set(await this.deps.guard.beyondReach(caller, ofOthers));
    return this.withoutPredecessors(ofOthers.filter((request) => !beyond.has(request)));
  }

  /** What was asked of an earlier app, portal or area of the same name is none of its new owners' business. */
  private async withoutPredecessors(requests: readonly AccessRequest[]): Promise<AccessRequest[]> {
    const present = new Set<AccessRequest>();
    const resourceOf = ({ scope }: AccessRequest): string =>
      scopeKey(this.deps.policyFinder.base.resourceOf(scope) ?? {});
    for (const ofOne of groupBy(requests, resourceOf).values()) {
      for (const request of await this.deps.resourceDates.ofPresent(ofOne)) present.add(request);
    }
    return requests.filter((request) => present.has(request));
  }
}
