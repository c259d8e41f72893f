// Writes a plan's grants a thousand at a time, through `GrantManager` and with the checks of `grantRole`.
import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import { endOf, type Grant, type Renewal } from '../../../domain/access/grant.ts';
import { AREA, OWNER_ROLE, PORTAL } from '../../../domain/access/portal-roles.ts';
import { isPortalRole } from '../../../domain/access/role-ids.ts';
import { ReasonedError, refusal } from '../../../domain/errors.ts';
import { batchesOf, groupBy } from '../../../domain/lists.ts';
import { findArea, type Portal } from '../../../domain/portals/portal.ts';
import { raisingPortalVersion } from '../../access/owner-changes.ts';
import type { Call } from '../../use-case/call.ts';
import type { Draft } from '../draft.ts';
import { nameOfGrant } from '../names.ts';
import type { Phase } from '../steps.ts';
import { Stored } from '../stored.ts';
import { conflictsIn } from './conflicts.ts';
import { GrantRights } from './grant-rights.ts';

export class GrantSteps {
  constructor(
    private readonly draft: Draft,
    /** As the plan expects them. */
    private readonly policy: AccessPolicy,
    private readonly portals: ReadonlyMap<string, Portal>,
  ) {}

  /** `own` are the grants that go last. */
  plan(own: ReadonlySet<Grant>): void {
    const { added, removed } = this.draft.outcome.grants;
    const [before, after] = [new Map(removed.map((it) => [it.id, it])), new Set(added.map(({ id }) => id))];
    const isShortened = (grant: Grant): boolean => endOf(grant) < endOf(before.get(grant.id) ?? grant);
    const [ending, renewed] = [removed.filter(({ id }) => !after.has(id)), added.filter(({ id }) => before.has(id))];
    const revoke = (batch: Grant[], call: Call) => this.revoke(batch, call);
    const renew = (batch: Grant[], call: Call) => this.renew(batch, before, call);
    const give = (batch: Grant[], call: Call) => this.give(batch, call);
    this.add(
      'revoke',
      ending.filter((it) => !own.has(it)),
      revoke,
    );
    if (own.size > 0) this.draft.steps.add('checkOwn', () => this.requireMayGrant([...own]));
    this.add('endOwn', [...own], (batch, call) => this.draft.deps.grantManager.revoke(batch, call));
    for (const [phase, some] of groupBy(renewed, (it): Phase => (isShortened(it) ? 'revoke' : 'grant')))
      this.add(phase, some, renew);
    this.add(
      'grant',
      added.filter(({ id }) => !before.has(id)),
      give,
    );
  }

  private add(phase: Phase, grants: readonly Grant[], write: (batch: Grant[], call: Call) => Promise<unknown>): void {
    const { steps, stored, deps } = this.draft;
    // Nobody has the form of a new portal open.
    const ownedBy = ({ role, scope }: Grant) =>
      (role === OWNER_ROLE && stored.portals.get(scope[PORTAL] ?? '')) || null;
    for (const [portal, some] of groupBy(grants, ownedBy)) {
      for (const batch of batchesOf(some)) {
        const [owner] = portal ? batch : [];
        steps.add(phase, (call) =>
          owner ? raisingPortalVersion(deps.portals, owner, () => write(batch, call)) : write(batch, call),
        );
      }
    }
  }

  /** As the plan asked it, but of the rights that the caller has now. */
  private async requireMayGrant(grants: readonly Grant[]): Promise<void> {
    const rights = new GrantRights(this.draft);
    rights.expect(grants);
    for (const grant of grants) {
      const obstacle = await rights.obstacleTo(grant);
      if (obstacle) throw new ReasonedError(obstacle);
    }
  }

  private async revoke(grants: readonly Grant[], call: Call): Promise<void> {
    await this.requireMayGrant(grants);
    await this.draft.deps.grantManager.revoke(grants, call);
  }

  private async renew(grants: readonly Grant[], before: ReadonlyMap<string, Grant>, call: Call): Promise<void> {
    await this.requireMayGrant(grants);
    const { deps, caller } = this.draft;
    const renewals = grants.map((grant): Renewal => {
      const { id, expiresAt, reason = null } = grant;
      return [before.get(id) ?? grant, { expiresAt, reason, requestId: null, renewedBy: caller.userId }];
    });
    await deps.grantManager.amend(renewals, call);
  }

  private async give(planned: readonly Grant[], call: Call): Promise<void> {
    const { deps } = this.draft;
    const [policy, createdAt] = [await deps.policyFinder.forGrants(planned), deps.clock.now()];
    // A new role has got its id only now.
    const grants = planned.map(({ reason, ...it }) => ({
      ...it,
      role: isPortalRole(it.role) ? policy.roleId(this.policy.roleName(it.role), it.scope) : it.role,
      createdAt,
      ...(reason && { reason }),
    }));
    await this.requireMayGrant(grants);
    await this.undoCrossed(await deps.grantManager.createAll(grants, call), call);
  }

  /** Since the plan, a hand may have deleted a portal or an area, changed a policy, or given a role that excludes one of these. */
  private async undoCrossed(made: Grant[], call: Call): Promise<void> {
    const { deps } = this.draft;
    const stored = await Stored.read(deps);
    const change = { grants: { added: made, removed: [] }, members: { added: [], removed: [] }, newAccounts: [] };
    const conflicts = await conflictsIn(change, stored.policy, stored, deps);
    const hasPlace = ({ scope: { [PORTAL]: name, [AREA]: area } }: Grant): boolean => {
      if (name === undefined) return true;
      const portal = stored.portals.get(name);
      return !!portal && portal.uid === this.portals.get(name)?.uid && (area === undefined || !!findArea(portal, area));
    };
    const crossed = made.filter((it) => conflicts.has(it) || stored.policy.isInert(it) || !hasPlace(it));
    if (!crossed[0]) return;
    await deps.grantManager.revoke(crossed, call);
    throw refusal('setUpOvertaken', { name: nameOfGrant(crossed[0], stored.policy) });
  }
}
