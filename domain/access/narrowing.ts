import { isForPortalPolicy, type Question } from './question.ts';
import type { Role } from './role-rules.ts';
import { covers, PORTAL, type Scope } from './scope.ts';

/** The part of its owner's rights that a token carries. */
export interface Narrowing {
  /** Null for any permission. An empty list allows nothing. */
  readonly permissions: readonly string[] | null;
  readonly scope: Scope;
}

export function narrowingAllows({ permissions, scope }: Narrowing, question: Question): boolean {
  if (!covers(scope, question.on)) return false;
  // Where it names no portal, its permissions are the policy file's, and not a portal's of the same name.
  const isOfSamePolicy = !isForPortalPolicy(question) || scope[PORTAL] !== undefined;
  return permissions === null || (isOfSamePolicy && permissions.includes(question.permission));
}

/** Whether it includes each of a role's permissions. Nothing says what a role that is only a name allows, so it never has that. */
export function carriesRole(narrowing: Narrowing, { permissions, ifOwner = [] }: Role, on: Scope): boolean {
  const all = [...permissions, ...ifOwner];
  return all.length > 0 && all.every((permission) => narrowingAllows(narrowing, { permission, on }));
}

/** Whether `inner` allows nothing that `outer` does not. Null is no narrowing at all. */
export function isWithin(inner: Narrowing | null, outer: Narrowing | null): boolean {
  if (outer === null) return true;
  if (inner === null || !covers(outer.scope, inner.scope)) return false;
  if (outer.permissions === null) return true;
  return inner.permissions?.every((permission) => narrowingAllows(outer, { permission, on: inner.scope })) ?? false;
}
