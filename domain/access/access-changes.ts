import { groupBy } from '../lists.ts';
import type { RoleInScope } from './grant.ts';
import { isPortalScope } from './portal-roles.ts';
import { isPortalRole } from './role-ids.ts';
import type { RoleRules } from './role-rules.ts';
import type { Scope } from './scope.ts';
import { coveringScopeKeys, scopeKey } from './scope-keys.ts';

/** Of gains, and of losses. */
export const MAX_ACCESS_CHANGES = 1000;

/** One permission in one scope. */
export interface Right {
  readonly permission: string;
  readonly scope: Scope;
  /** Only on what the holder owns. */
  readonly ifOwner: boolean;
  /** It is a portal's role that is only a name, and `permission` is that name. */
  readonly isRole?: true;
}

export interface AccessChange extends Right {
  /** A user id, or `service:NAME`. */
  readonly holder: string;
}

/** Who would gain or lose what. */
export interface AccessChanges {
  readonly gains: readonly AccessChange[];
  readonly losses: readonly AccessChange[];
  readonly hasMore: boolean;
}

/** What some grants allow under one policy. */
export class Rights {
  /** By the key of their scope. */
  private readonly grants: ReadonlyMap<string, readonly RoleInScope[]>;

  constructor(
    private readonly policy: RoleRules,
    grants: readonly RoleInScope[],
  ) {
    this.grants = groupBy(
      grants.filter((grant) => !policy.isInert(grant)),
      ({ scope }) => scopeKey(scope),
    );
  }

  /** Those that the others do not include, each once. */
  *beyond(others: Rights): Generator<Right> {
    for (const grants of this.grants.values()) {
      const scope = grants[0]?.scope ?? {};
      const roles = grants.flatMap(({ role }) => this.policy.findRole(role) ?? []);
      const always = new Set(roles.flatMap((role) => role.permissions));
      const covering = coveringScopeKeys(scope).flatMap((key) => others.grants.get(key) ?? []);
      const isSameOwner = !isPortalScope(scope) || this.ownerRuleIn(grants) === others.ownerRuleIn(covering);
      for (const permission of new Set([...always, ...roles.flatMap((role) => role.ifOwner ?? [])])) {
        const ifOwner = !always.has(permission);
        const isIncluded = covering.some((it) =>
          others.policy.gives(it, { permission, on: scope }, ifOwner && isSameOwner),
        );
        if (!isIncluded) yield { permission, scope, ifOwner };
      }
      for (const name of this.bareNamesIn(grants)) {
        const isHeld = covering.some(({ role }) => isPortalRole(role) && others.policy.roleName(role) === name);
        if (!isHeld) yield { permission: name, scope, ifOwner: false, isRole: true };
      }
    }
  }

  /** Of the roles that have no permission. A portal goes by these names, so a rename is a loss and a gain. */
  private bareNamesIn(grants: readonly RoleInScope[]): Set<string> {
    const bare = grants.filter(({ role }) => {
      const { permissions = [], ifOwner = [] } = this.policy.findRole(role) ?? {};
      return isPortalRole(role) && permissions.length + ifOwner.length === 0;
    });
    return new Set(bare.map(({ role }) => this.policy.roleName(role)));
  }

  /** What is owned by one rule is not what is owned by another. */
  private ownerRuleIn(grants: readonly RoleInScope[]): string {
    const forOwners = grants.find(({ role }) => this.policy.findRole(role)?.ifOwner?.length);
    const { attribute, is } = (forOwners && this.policy.portalPolicyOf(forOwners.scope)?.definition.owner) ?? {};
    return `${attribute} ${is}`;
  }
}
