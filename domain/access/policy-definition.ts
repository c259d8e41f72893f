import type { Scope } from './scope.ts';

export interface Dimension {
  readonly name: string;
  readonly description?: string | undefined;
  /** A value is trimmed, then its case is set, then its alias is looked up. With none of these it is exact. */
  readonly trim?: boolean | undefined;
  readonly case?: 'upper' | 'lower' | undefined;
  readonly aliases?: Readonly<Record<string, string>> | undefined;
}

export interface RoleDefinition {
  readonly description?: string | undefined;
  readonly permissions: readonly string[];
  /** The permission needed to hand the role out. Without one, only super admins do. */
  readonly grantedWith?: string | undefined;
  /** The role takes the scope `{}` only. */
  readonly global?: boolean | undefined;
}

/** Gatehouse's own operations that a policy may open to others than super admins. */
export type Duty = 'registerResource' | 'manageUsers' | 'checkAccess' | 'audit' | 'configure';

export interface PolicyDefinition {
  readonly dimensions: readonly Dimension[];
  readonly permissions: readonly string[];
  readonly roles: Readonly<Record<string, RoleDefinition>>;
  /** What the owner of a new resource gets, each within the resource and the further attributes given. */
  readonly ownerRoles?: readonly { readonly role: string; readonly scope?: Scope | undefined }[] | undefined;
  /** The permission, held on `{}`, that each duty takes. */
  readonly duties?: Readonly<Partial<Record<Duty, string | undefined>>> | undefined;
}

export interface PortalDimension extends Dimension {
  /** With these, any other is refused. */
  readonly values?: readonly string[] | undefined;
}

export interface PortalRoleDefinition {
  readonly description?: string | undefined;
  readonly permissions?: readonly string[] | undefined;
  /** Given only on what the holder owns. */
  readonly ifOwner?: readonly string[] | undefined;
  /** Whoever has this permission hands the role out, beside the portal's owners. */
  readonly grantedWith?: string | undefined;
  /** The role whose grants it takes over. */
  readonly renamedFrom?: string | undefined;
}

/** What a portal's owners define. It reaches nothing outside the portal. */
export interface PortalPolicyDefinition {
  readonly dimensions?: readonly PortalDimension[] | undefined;
  readonly permissions: readonly string[];
  /** The attribute in which a question says whose the resource is, and what that holds. */
  readonly owner?: { readonly attribute: string; readonly is: 'email' | 'userId' } | undefined;
  readonly roles: Readonly<Record<string, PortalRoleDefinition>>;
  /** Nobody should hold two roles of one list. */
  readonly exclusive?: readonly (readonly string[])[] | undefined;
}
