import type { RoleInScope } from './grant.ts';
import type { PolicyDefinition } from './policy-definition.ts';

/** An administrator is whoever can set other people's passwords, or let anyone in anywhere. */
export const ADMIN_DUTIES = ['manageUsers', 'configure'] as const;

/** The roles that have a duty's permission, those that can hand one of these out, and so on. */
function rolesLeadingToDuty({ roles, duties = {} }: PolicyDefinition): Set<string> {
  const permissions = new Set<string | undefined>(Object.values(duties));
  const found = new Set<string>();
  // Iterating a set also visits what is added meanwhile.
  for (const permission of permissions) {
    for (const [name, role] of Object.entries(roles)) {
      if (permission === undefined || !role.permissions.includes(permission)) continue;
      found.add(name);
      permissions.add(role.grantedWith);
    }
  }
  return found;
}

/** Those of the grants whose holder has a duty, or could give themselves one. A duty is held on `{}` alone. */
export function leadingToDuty<T extends RoleInScope>(definition: PolicyDefinition, grants: readonly T[]): T[] {
  const unscoped = grants.filter(({ scope }) => Object.keys(scope).length === 0);
  if (unscoped.length === 0) return [];
  const roles = rolesLeadingToDuty(definition);
  return unscoped.filter(({ role }) => roles.has(role));
}
