import type { Question } from './question.ts';
import { covers, type Scope } from './scope.ts';

/** The part of its owner's rights that a token carries. */
export interface Narrowing {
  /** Null for any permission. An empty list allows nothing. */
  readonly permissions: readonly string[] | null;
  readonly scope: Scope;
}

export function narrowingAllows({ permissions, scope }: Narrowing, { permission, on }: Question): boolean {
  return (permissions === null || permissions.includes(permission)) && covers(scope, on);
}

/** Whether `inner` allows nothing that `outer` does not. Null is no narrowing at all. */
export function isWithin(inner: Narrowing | null, outer: Narrowing | null): boolean {
  if (outer === null) return true;
  if (inner === null || !covers(outer.scope, inner.scope)) return false;
  const allowed = outer.permissions;
  return allowed === null || (inner.permissions?.every((permission) => allowed.includes(permission)) ?? false);
}
