import type { RoleInScope } from './grant.ts';
import type { PolicyDefinition } from './policy-definition.ts';

/** An administrator is whoever can set other people's passwords, or let anyone in anywhere. */
export const ADMIN_DUTIES = ['manageUsers', 'configure'] as const;

interface NamedRole {
  readonly name: string;
  readonly permissions: readonly string[];
  readonly grantedWith?: string | null | undefined;
}

/** The roles that have a duty's permission, those that can hand one of these out, and so on. */
export function rolesLeadingToDuty(
  roles: readonly NamedRole[],
  duties: readonly (string | null | undefined)[],
): Set<string> {
  const permissions = new Set(duties);
  const found = new Set<string>();
  // Iterating a set also visits what is added meanwhile.
  for (const permission of permissions) {
    for (const role of roles) {
      if (!permission || !role.permissions.includes(permission)) continue;
      found.add(role.name);
      permissions.add(role.grantedWith);
    }
  }
  return found;
}

/** Those of the grants whose holder has a duty, or could give themselves one. A duty is held on `{}` alone. */
export function leadingToDuty<T extends RoleInScope>(definition: PolicyDefinition, grants: readonly T[]): T[] {
  const unscoped = grants.filter(({ scope }) => Object.keys(scope).length === 0);
  if (unscoped.length === 0) return [];
  const named = Object.entries(definition.roles).map(([name, role]) => ({ ...role, name }));
  const roles = rolesLeadingToDuty(named, Object.values(definition.duties ?? {}));
  return unscoped.filter(({ role }) => roles.has(role));
}
