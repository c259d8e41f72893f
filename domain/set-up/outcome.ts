import type { Grant } from '../access/grant.ts';
import type { PortalPolicy } from '../access/portal-policy.ts';
import type { Scope } from '../access/scope.ts';
import type { Group, GroupRef } from '../groups/group.ts';
import type { Portal } from '../portals/portal.ts';
import type { Service } from '../tokens/service.ts';
import type { Account } from '../users/account.ts';
import type { Foreseen } from './plan.ts';
import type { Expectation } from './set-up.ts';

export interface Difference<T> {
  readonly added: T[];
  readonly removed: T[];
}

export interface Membership {
  readonly group: GroupRef;
  /** As it is before the change, or as it will be made. */
  readonly account: Account;
}

export interface PortalAfter {
  /** With its areas. Its `policyId` and `version` mean nothing. */
  readonly portal: Portal;
  /** A role that stays or is renamed keeps its id. */
  readonly policy: PortalPolicy | null;
}

/**
 * The state after a set-up is applied, as its difference from the store. What is added has its ids already, and the
 * other parts point to those. What goes along with a group, service, portal, area, role or resource is listed too.
 */
export interface SetUpOutcome {
  /** By folded name, those that are made or whose settings or policy change. Null for one that goes. */
  readonly portals: Map<string, PortalAfter | null>;
  /** Those that are added are in no group yet: `members` says which they join. */
  readonly accounts: Difference<Account>;
  readonly groups: Difference<Group>;
  readonly services: Difference<Service>;
  readonly members: Difference<Membership>;
  /** Live ones, owners' too. One whose expiry or reason changes is in both lists, with the same id. */
  readonly grants: Difference<Grant>;
}

/** What the planner asks of the class `Foresight`, in `application/set-up/foresight/foresight.ts`. It writes nothing. */
export interface Foreseeing {
  /** `mayRead` says whether the caller may know who holds what in a scope. The answer tells of no other. */
  of(
    outcome: SetUpOutcome,
    expectations: readonly Expectation[],
    mayRead: (scope: Scope) => Promise<boolean>,
  ): Promise<Foreseen>;
}
