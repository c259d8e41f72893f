import { type Normalise, normaliserOf } from './dimension.ts';
import type { RoleInScope } from './grant.ts';
import type { Duty, PolicyDefinition, RoleDefinition } from './policy-definition.ts';
import type { PortalPolicy } from './portal-policy.ts';
import {
  ADMIT,
  AREA,
  hasOwnDimensions,
  isPortalScope,
  PORTAL,
  PORTAL_PERMISSIONS,
  PORTAL_ROLES,
} from './portal-roles.ts';
import { isForPortalPolicy, type Question } from './question.ts';
import { firstNameOf, isPortalRole, portalOfRole } from './role-ids.ts';
import { covers, type Scope } from './scope.ts';

/** By folded name. Null for a portal that has no policy, or does not exist. */
export type KnownPortals = ReadonlyMap<string, PortalPolicy | null>;

export interface Role extends RoleDefinition {
  /** What a portal's role gives only on what its holder owns. */
  readonly ifOwner?: readonly string[];
}

/**
 * What a grant allows, and who may hand it out, under the policy file and some portals' policies. It takes only what is
 * stored or has been checked, and refuses nothing. Asking about a portal that it was not given is a fault, and never an answer.
 */
export class RoleRules {
  /** The dimension whose values are registered and owned. */
  readonly rootDimension: string;
  /** The permissions with which some role of the policy file can be handed out. */
  readonly grantingPermissions: readonly string[];
  protected readonly dimensions: ReadonlyMap<string, Normalise>;
  protected readonly roles: ReadonlyMap<string, RoleDefinition>;

  constructor(
    readonly definition: PolicyDefinition,
    private readonly portals: KnownPortals,
    same?: RoleRules,
  ) {
    const { dimensions, roles } = definition;
    this.rootDimension = dimensions[0]?.name ?? '';
    this.dimensions = same?.dimensions ?? new Map(dimensions.map((it) => [it.name, normaliserOf(it)]));
    this.roles = same?.roles ?? new Map(Object.entries({ ...roles, ...PORTAL_ROLES }));
    this.grantingPermissions = same?.grantingPermissions ?? [
      ...new Set(Object.values(roles).flatMap((role) => role.grantedWith ?? [])),
    ];
  }

  /** The policy of the portal that the scope names. Null if it names none, or that has none. */
  portalPolicyOf(scope: Scope): PortalPolicy | null {
    const name = scope[PORTAL];
    return name === undefined ? null : this.ofPortal(name);
  }

  /** False for a question that mixes the words for entry, those of a portal's policy and those of the policy file. */
  isMeaningful({ permission, on }: Question): boolean {
    if (!PORTAL_PERMISSIONS.includes(permission))
      return !isPortalScope(on) || (!(AREA in on) && Boolean(this.portalPolicyOf(on)?.hasPermission(permission)));
    return PORTAL in on && (permission === ADMIT || !hasOwnDimensions(on));
  }

  /** What people call a grant's role. One that its portal no longer has goes by its first name. */
  roleName(role: string): string {
    return isPortalRole(role) ? (this.ofPortal(portalOfRole(role))?.findRole(role)?.name ?? firstNameOf(role)) : role;
  }

  /** A grant or a request as it is shown. It is not for storing or deciding. */
  named<T extends { readonly role: string }>(it: T): T {
    return isPortalRole(it.role) ? { ...it, role: this.roleName(it.role) } : it;
  }

  /** Undefined for a role that a stored grant names and the policy no longer has. Such a grant allows nothing. */
  findRole(role: string): Role | undefined {
    return isPortalRole(role) ? this.ofPortal(portalOfRole(role))?.findRole(role) : this.roles.get(role);
  }

  /** A stored scope with a dimension or a value that the policy has dropped covers no resource. */
  hasDimensionsOf(scope: Scope): boolean {
    if (!(PORTAL in scope)) return Object.keys(scope).every((name) => this.dimensions.has(name));
    return !hasOwnDimensions(scope) || (this.portalPolicyOf(scope)?.hasValuesOf(scope) ?? false);
  }

  /** The permissions, each of which is enough to hand the role out. With none, only super admins do. */
  permissionsToGrant(role: string): string[] {
    const permission = this.findRole(role)?.grantedWith;
    return [...(permission ? [permission] : []), ...(isPortalRole(role) ? [ADMIT] : [])];
  }

  /** The role's permissions with which some role, or entry, is handed out. */
  grantingPermissionsOf(role: string): string[] {
    const granting = isPortalRole(role)
      ? (this.ofPortal(portalOfRole(role))?.grantingPermissions ?? [])
      : [...this.grantingPermissions, ADMIT];
    return granting.filter((permission) => this.findRole(role)?.permissions.includes(permission));
  }

  handsOutRoles(role: string): boolean {
    return this.grantingPermissionsOf(role).some((permission) => permission !== ADMIT);
  }

  /** Whether a stored grant allows nothing, since the policy has lost its role, or one of its dimensions or values. */
  isInert({ role, scope }: RoleInScope): boolean {
    return !this.findRole(role) || !this.hasDimensionsOf(scope);
  }

  /** The attribute that names the app or the portal of a scope. Null for one that reaches across them. */
  resourceOf(scope: Scope): Scope | null {
    const dimension = isPortalScope(scope) ? PORTAL : this.rootDimension;
    const value = scope[dimension];
    return value === undefined ? null : { [dimension]: value };
  }

  /** Whether a grant answers the question, for someone who owns the resource or does not. */
  gives({ role, scope }: RoleInScope, question: Question, isOwner = false): boolean {
    return covers(scope, question.on) && this.roleGives(role, question, isOwner);
  }

  /** As `gives`, whatever the scope. A portal's permissions come only from its own roles. */
  roleGives(role: string, question: Question, isOwner = false): boolean {
    if (!isForPortalPolicy(question)) return this.roleIncludes(role, question.permission);
    return this.portalPolicyOf(question.on)?.gives(role, question.permission, isOwner) ?? false;
  }

  /** The roles that give the permission there. */
  rolesWith(question: Question, isOwner = false): string[] {
    const roles = isForPortalPolicy(question)
      ? (this.portalPolicyOf(question.on)?.roles.map(({ id }) => id) ?? [])
      : [...this.roles.keys()];
    return roles.filter((role) => this.roleGives(role, question, isOwner));
  }

  /** The roles whose holders may hand this one out there. */
  rolesThatGrant({ role, scope }: RoleInScope): string[] {
    return this.permissionsToGrant(role).flatMap((permission) => this.rolesWith({ permission, on: scope }));
  }

  /** For a permission of the policy file or of entry, which no role of a portal's policy includes. */
  roleIncludes(role: string, permission: string): boolean {
    return this.roles.get(role)?.permissions.includes(permission) ?? false;
  }

  permissionFor(duty: Duty): string | undefined {
    return this.definition.duties?.[duty];
  }

  protected ofPortal(name: string): PortalPolicy | null {
    const portalPolicy = this.portals.get(name);
    if (portalPolicy === undefined)
      throw new Error(`The policy of the portal ${name} has not been read. Ask PolicyFinder.`);
    return portalPolicy;
  }
}
