import type { Grant } from '../../domain/access/grant.ts';
import { covers, EVERYWHERE, type Scope } from '../../domain/access/scope.ts';
import { scopeKey } from '../../domain/access/scope-keys.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import { compareText } from '../../domain/text.ts';
import { isUnusedSince } from '../../domain/usage/last-use.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { type Findings, findAmong, IDLE_MS, type Search, type Source, throughPages } from './findings.ts';
import { forOwnPart } from './policies.ts';

export interface UnusedGrant {
  readonly grant: Grant;
  /** Null if no use is on record. */
  readonly lastUsedAt: number | null;
}

type Deps = Needs<'policyFinder' | 'grants' | 'guard' | 'lastUses' | 'clock' | 'scheduler'>;

/** All of them for whoever may check access, and for anyone else those that they could revoke. */
export class FindUnusedGrants implements UseCase<Search, Findings<UnusedGrant>> {
  readonly writes = 'never';
  readonly policy = forOwnPart;

  constructor(private readonly deps: Deps) {}

  async run(search: Search, call: Call): Promise<Findings<UnusedGrant>> {
    const { grants, guard, lastUses, clock, scheduler } = this.deps;
    const [caller, since] = [callerOf(call), clock.now() - IDLE_MS];
    // What has never been used is known to be so only since recording began.
    const [neverUsed] = await lastUses.of([{ grants: [] }]);
    if (!neverUsed || !isUnusedSince(neverUsed, since)) return findAmong<UnusedGrant>([], search, scheduler);
    const seesAll = await guard.hasDuty(caller, 'checkAccess');
    const places = seesAll ? [EVERYWHERE] : await this.placesOf(caller);
    const sourceOf = (within: Scope): Source<UnusedGrant> =>
      throughPages(
        { read: (page) => grants.list({ within }, page, clock.now()), keyOf: ({ id }) => id },
        async (all) => {
          // Where places overlap, a grant is told of in the first.
          const isHere = ({ scope }: Grant): boolean => places.find((place) => covers(place, scope)) === within;
          const old = all.filter((grant) => grant.createdAt <= since && !grant.requestId && isHere(grant));
          const hidden = new Set(seesAll ? [] : await guard.beyondReach(caller, old));
          const unused = await this.unusedAmong(
            old.filter((grant) => !hidden.has(grant)),
            since,
          );
          return (grant) => unused.get(grant) ?? null;
        },
      );
    return findAmong(
      places.map((place) => [scopeKey(place), sourceOf(place)]),
      search,
      scheduler,
    );
  }

  private async unusedAmong(grants: readonly Grant[], since: number): Promise<Map<Grant, UnusedGrant>> {
    const uses = await this.deps.lastUses.of(grants.map((grant) => ({ grants: [grant] })));
    const unused = new Map<Grant, UnusedGrant>();
    for (const [i, grant] of grants.entries()) {
      const use = uses[i];
      if (use && isUnusedSince(use, since))
        unused.set(grant, { grant, lastUsedAt: use.kind === 'used' ? use.at : null });
    }
    return unused;
  }

  /** Where they hand out roles. */
  private async placesOf(caller: Caller): Promise<Scope[]> {
    if (await this.deps.guard.hasDuty(caller, 'configure')) return [EVERYWHERE];
    const held = await this.deps.guard.grantsOf(caller.subjectKeys);
    const policy = await this.deps.policyFinder.forGrants(held);
    const granting = held.filter(({ role }) => policy.grantingPermissionsOf(role).length > 0);
    const byKey = new Map(granting.map(({ scope }) => [scopeKey(scope), scope]));
    return [...byKey].sort(([a], [b]) => compareText(a, b)).map(([, scope]) => scope);
  }
}
