import type { AccessChanges } from '../../domain/access/access-changes.ts';
import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { PortalPolicyDefinition } from '../../domain/access/policy-definition.ts';
import { PortalPolicy } from '../../domain/access/portal-policy.ts';
import { identitiesAfter } from '../../domain/access/role-ids.ts';
import { refusal } from '../../domain/errors.ts';
import type { Page } from '../../domain/paging.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import { fold } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';
import { requireMayAdmit } from '../portals/policies.ts';
import { countTowards, type HourlyLimit, requireRoom } from '../support/hourly-limit.ts';
import { untilUncontested } from '../support/retry.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { PolicyLeftovers } from './policy-leftovers.ts';
import type { PolicyWriter } from './policy-writer.ts';
import type { RoleConflict, RoleConflicts } from './role-conflicts.ts';

interface Input {
  readonly portal: string;
  readonly policy: unknown;
  readonly dryRun?: boolean | undefined;
  /** Also if that ends live grants. */
  readonly force?: boolean | undefined;
  /** Refuses a change unless the portal still has this version. */
  readonly version?: number | undefined;
}

export interface PolicyChanges extends AccessChanges {
  /** How many live grants name a role, a dimension or a value that goes. */
  readonly endedGrants: number;
  readonly conflicts: Page<RoleConflict>;
  /** The portal's, afterwards. */
  readonly portalVersion: number;
}

const SAVES: HourlyLimit = { most: 300, reason: 'tooManyPolicySaves' };
/** The audit log keeps each version twice, and history once more. */
const LARGE_SAVES: HourlyLimit = { ...SAVES, most: 30 };
const LARGE_POLICY_LENGTH = 10_000;
/** Dry runs, repeats and refused saves compare everyone's access too. The console makes three calls for one change. */
const TRIES: HourlyLimit = { most: 1000, reason: 'tooManyPolicyTries' };
const FIRST_CONFLICTS = { offset: 0, limit: 100 };

type Counter = readonly [limit: HourlyLimit, key: string];

const triesOf = (uid: string): Counter => [TRIES, `tries of policies of ${uid}`];

function savesOf(uid: string, definition: PortalPolicyDefinition): Counter[] {
  const any: Counter = [SAVES, `policies of ${uid}`];
  return JSON.stringify(definition).length > LARGE_POLICY_LENGTH
    ? [[LARGE_SAVES, `large policies of ${uid}`], any]
    : [any];
}

interface Deps
  extends Needs<'accessPolicy' | 'portalPolicyReader' | 'hourlyCounts' | 'clock' | 'secrets'>,
    Needs<'portalFinder' | 'portalPolicies' | 'accessComparison'> {
  policyLeftovers: PolicyLeftovers;
  policyWriter: PolicyWriter;
  roleConflicts: RoleConflicts;
}

export class SavePortalPolicy implements UseCase<Input, PolicyChanges> {
  /** Its owners. */
  readonly policy: PermissionPolicy<Input> = ({ portal }, call, guard) =>
    requireMayAdmit(callerOf(call), portal, guard);

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<PolicyChanges> {
    const { uid } = await this.deps.portalFinder.require(input.portal);
    await this.count([triesOf(uid)]);
    const definition = await this.deps.portalPolicyReader.read(input.policy);
    return untilUncontested(async () => {
      const portal = await this.deps.portalFinder.require(input.portal);
      if (portal.uid !== uid) throw refusal('portalJustDeleted');
      return this.attempt(portal, definition, input, call);
    });
  }

  private async attempt(
    portal: Portal,
    definition: PortalPolicyDefinition,
    { dryRun, force, version = portal.version }: Input,
    call: Call,
  ): Promise<PolicyChanges | null> {
    const { portalPolicies, policyLeftovers, policyWriter } = this.deps;
    const before = await portalPolicies.of(portal);
    const isSame = before !== null && JSON.stringify(before.definition) === JSON.stringify(definition);
    if (!isSame && version !== portal.version) throw refusal('portalChanged', { portal: portal.name });
    const after = isSame ? before : this.next(portal, before, definition);
    const { ending, ...changes } = await this.compare(portal, before, after);
    const report = { ...changes, endedGrants: ending.length, portalVersion: portal.version };
    if (dryRun) return report;
    if (ending.length > 0 && !force)
      throw refusal('policyEndsGrants', { grants: ending.length, roles: [...new Set(ending)].sort() });
    if (!isSame) await this.count(savesOf(portal.uid, definition));
    // Only a change of the dimensions can take a narrowed token's value away, or bring it back.
    const bearsOnTokens =
      portal.policyId !== undefined &&
      JSON.stringify(before?.definition.dimensions) !== JSON.stringify(definition.dimensions);
    const clear = async (): Promise<number> => {
      const revoked = await policyLeftovers.clear(portal.name, this.under(portal, before), call);
      if (bearsOnTokens) await policyLeftovers.clearTokens(portal.name, call);
      return revoked;
    };
    // What an interrupted save has left must not come back to life with this one.
    await clear();
    if (isSame) return report;
    // The comparison can take seconds, and a grant that was made meanwhile takes `force` too.
    const later = this.under(portal, after);
    const mayGoOn = async (): Promise<boolean> =>
      force || !(await policyLeftovers.grantsIn(portal.name)).some((grant) => later.isInert(grant));
    const records = { before: before?.record ?? null, after: after.record };
    if (!(await policyWriter.replace(portal, records, mayGoOn, call))) return null;
    const ended = await clear();
    return { ...report, endedGrants: Math.max(ending.length, ended), portalVersion: after.record.portalVersion };
  }

  /** For a plan: rejects if an hourly limit would stop this save. */
  async requireRoomFor({ uid }: Portal, definition: PortalPolicyDefinition): Promise<void> {
    for (const [limit, key] of [triesOf(uid), ...savesOf(uid, definition)])
      await requireRoom(limit, this.deps.hourlyCounts, key, this.deps.clock.now());
  }

  private async count(counters: readonly Counter[]): Promise<void> {
    for (const [limit, key] of counters) await countTowards(limit, this.deps.hourlyCounts, key, this.deps.clock.now());
  }

  private next(portal: Portal, before: PortalPolicy | null, definition: PortalPolicyDefinition): PortalPolicy {
    const [name, portalVersion] = [fold(portal.name), portal.version + 1];
    const roles = identitiesAfter(before?.record.roles ?? [], definition, name, portalVersion);
    const id = this.deps.secrets.newId();
    return new PortalPolicy({ id, portalUid: portal.uid, portal: name, portalVersion, definition, roles });
  }

  /** `ending` has the role's name for each grant that would end. */
  private async compare(portal: Portal, before: PortalPolicy | null, after: PortalPolicy) {
    const [earlier, later] = [this.under(portal, before), this.under(portal, after)];
    const all = await this.deps.policyLeftovers.grantsIn(portal.name);
    const grants = all.filter((it) => !earlier.isInert(it));
    // The grants of a policy that the store has lost would work again with a better backup, so ending them takes force.
    const isLost = portal.policyId !== undefined && !before;
    const ending = isLost ? all : grants.filter((it) => later.isInert(it));
    return {
      ...(await this.deps.accessComparison.between({ policy: earlier, grants }, { policy: later, grants })),
      ending: ending.map(({ role }) => earlier.roleName(role)),
      conflicts: await this.deps.roleConflicts.under(after, FIRST_CONFLICTS),
    };
  }

  private under({ name }: Portal, policy: PortalPolicy | null): AccessPolicy {
    return this.deps.accessPolicy.knowing(new Map([[fold(name), policy]]));
  }
}
