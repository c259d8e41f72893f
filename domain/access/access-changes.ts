import { addTo } from '../lists.ts';
import type { RoleInScope } from './grant.ts';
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
export class Rights<Held extends RoleInScope = RoleInScope> {
  /** By the key of their scope. */
  private readonly grants = new Map<string, Held[]>();
  private lastAsked?: { readonly scope: Scope; readonly covering: readonly Held[] };

  constructor(
    private readonly policy: RoleRules,
    grants: readonly Held[] = [],
  ) {
    for (const grant of grants) this.add(grant);
  }

  add(grant: Held): void {
    if (!this.policy.isInert(grant)) addTo(this.grants, scopeKey(grant.scope), grant);
    this.lastAsked = undefined;
  }

  /** Each once. */
  *all(): Generator<Right> {
    for (const grants of this.grants.values()) {
      const scope = grants[0]?.scope ?? {};
      const roles = grants.flatMap(({ role }) => this.policy.findRole(role) ?? []);
      const always = new Set(roles.flatMap((role) => role.permissions));
      for (const permission of new Set([...always, ...roles.flatMap((role) => role.ifOwner ?? [])]))
        yield { permission, scope, ifOwner: !always.has(permission) };
      for (const name of this.bareNamesIn(grants)) yield { permission: name, scope, ifOwner: false, isRole: true };
    }
  }

  /** Those that the others do not include, each once. */
  *beyond(others: Rights): Generator<Right> {
    for (const right of this.all()) if (others.including(right, this).next().done) yield right;
  }

  /** The grants that give at least this one of the others' rights. */
  *including({ permission, scope, ifOwner, isRole }: Right, others: Rights): Generator<Held> {
    const covering = this.covering(scope);
    const isOwner = ifOwner && covering.length > 0 && this.ownerRuleIn(scope) === others.ownerRuleIn(scope);
    const question = { permission, on: scope };
    for (const grant of covering) {
      const isIncluded = isRole
        ? isPortalRole(grant.role) && this.policy.roleName(grant.role) === permission
        : this.policy.gives(grant, question, isOwner);
      if (isIncluded) yield grant;
    }
  }

  /** A scope's rights are asked about one after another. */
  private covering(scope: Scope): readonly Held[] {
    if (this.lastAsked?.scope !== scope)
      this.lastAsked = { scope, covering: coveringScopeKeys(scope).flatMap((key) => this.grants.get(key) ?? []) };
    return this.lastAsked.covering;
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
  private ownerRuleIn(scope: Scope): string {
    const { attribute, is } = this.policy.portalPolicyOf(scope)?.definition.owner ?? {};
    return `${attribute} ${is}`;
  }
}
