import { refusal } from '../errors.ts';
import type { RoleInScope } from './grant.ts';
import type { PolicyDefinition, RoleDefinition } from './policy-definition.ts';
import type { PortalPolicy } from './portal-policy.ts';
import {
  checkPortalScope,
  hasOwnDimensions,
  isPortalScope,
  PORTAL,
  PORTAL_PERMISSIONS,
  PORTAL_ROLES,
  portalIn,
} from './portal-roles.ts';
import { isForPortalPolicy, type Question } from './question.ts';
import { type KnownPortals, RoleRules } from './role-rules.ts';
import type { Scope } from './scope.ts';

export type { KnownPortals };

/**
 * The only way in for a caller's permissions, roles and scopes: it reads them into the form that the rules judge, or refuses.
 * The one in the container knows no portal's own policy, and `PolicyFinder` gives one that does.
 */
export class AccessPolicy extends RoleRules {
  /** Each to itself: the policy's own copy of a name is quicker to compare than a caller's. */
  private readonly permissions: ReadonlyMap<string, string>;

  constructor(definition: PolicyDefinition, portals: KnownPortals = new Map(), same?: AccessPolicy) {
    super(definition, portals, same);
    this.permissions =
      same?.permissions ?? new Map([...definition.permissions, ...PORTAL_PERMISSIONS].map((it) => [it, it]));
  }

  /** The same policy file, with these portals' policies. */
  knowing(portals: KnownPortals): AccessPolicy {
    return new AccessPolicy(this.definition, portals, this);
  }

  /** Refuses what it cannot read rather than dropping it, since a dropped attribute would widen the scope. */
  scope(given: unknown): Scope {
    const raw = this.asObject(given);
    if (isPortalScope(raw))
      return (hasOwnDimensions(raw) && this.ofPortal(portalIn(raw))?.scope(raw)) || checkPortalScope(raw);
    for (const name of Object.keys(raw)) {
      if (!this.dimensions.has(name)) throw refusal('unknownDimension', { name, known: [...this.dimensions.keys()] });
    }
    const scope: Record<string, string> = {};
    for (const [name, normalise] of this.dimensions) {
      if (Object.hasOwn(raw, name)) scope[name] = normalise(raw[name]);
    }
    return scope;
  }

  /** One of the policy file's or, on a portal that has a policy, one of that. */
  permission(name: string, on?: Scope): string {
    const portalPolicy = on && isForPortalPolicy({ permission: name, on }) && this.portalPolicyOf(on);
    const permission = portalPolicy ? portalPolicy.permission(name) : this.permissions.get(name);
    if (!permission) throw refusal('unknownPermission', { name, known: this.definition.permissions });
    return permission;
  }

  question({ permission, on }: { readonly permission: string; readonly on: unknown }): Question {
    const raw = this.asObject(on);
    if (PORTAL in raw && !permission.startsWith('_')) return this.portalQuestion(permission, raw);
    const question = { permission: this.permission(permission), on: this.scope(raw) };
    if (this.isMeaningful(question)) return question;
    throw refusal('portalPermissionMismatch');
  }

  /** One of the policy file's, or the role of entry or of an owner. */
  role(name: string): RoleDefinition {
    const role = this.roles.get(name);
    if (!role) throw refusal('unknownRole', { name, known: Object.keys(this.definition.roles) });
    return role;
  }

  /** What grants within the scope call the role that a caller has named. */
  roleId(name: string, on: Scope): string {
    const portalPolicy = !Object.hasOwn(PORTAL_ROLES, name) && this.portalPolicyOf(on);
    if (portalPolicy) return portalPolicy.roleNamed(name).id;
    this.role(name);
    return name;
  }

  /** The role and the scope to store, for a role of the policy file or of a portal's policy. */
  toGrant(name: string, on: unknown): RoleInScope {
    const raw = this.asObject(on);
    if (!(PORTAL in raw) || Object.hasOwn(PORTAL_ROLES, name)) return { role: name, scope: this.grantScope(name, raw) };
    const portalPolicy = this.requirePortalPolicy(raw);
    return { role: portalPolicy.roleNamed(name).id, scope: portalPolicy.scope(raw) };
  }

  /** The scope in which this role of the policy file is to be granted. */
  grantScope(role: string, raw: unknown): Scope {
    if (isPortalScope(this.asObject(raw)) || Object.hasOwn(PORTAL_ROLES, role)) throw refusal('portalRoleNotGrantable');
    const scope = this.scope(raw);
    if (this.role(role).global && Object.keys(scope).length > 0) {
      throw refusal('systemRoleTakesNoScope', { role });
    }
    return scope;
  }

  ownerRoles(resource: Scope): { role: string; scope: Scope }[] {
    return (this.definition.ownerRoles ?? []).map(({ role, scope }) => ({
      role,
      scope: this.scope({ ...scope, ...resource }),
    }));
  }

  private asObject(raw: unknown): Record<string, unknown> {
    if (typeof raw === 'object' && raw !== null && !Array.isArray(raw)) return raw as Record<string, unknown>;
    throw refusal('scopeNotAnObject', { dimension: this.rootDimension });
  }

  private portalQuestion(permission: string, raw: Record<string, unknown>): Question {
    const portalPolicy = this.requirePortalPolicy(raw);
    return {
      permission: portalPolicy.permission(permission),
      on: portalPolicy.scope(raw, portalPolicy.definition.owner?.attribute),
      owner: portalPolicy.ownerIn(raw),
      portalPolicy,
    };
  }

  private requirePortalPolicy(raw: Record<string, unknown>): PortalPolicy {
    const portal = portalIn(raw);
    const portalPolicy = this.ofPortal(portal);
    if (!portalPolicy) throw refusal('noPortalPolicy', { portal });
    return portalPolicy;
  }
}
