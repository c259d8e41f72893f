import type { Grant } from '../../domain/access/grant.ts';
import { covers, intersect, type Scope } from '../../domain/access/scope.ts';
import { compareText } from '../../domain/text.ts';

export const MAX_PARTS = 100;

/** Where the grants reach into a scope, without the parts that lie within another. The widest come first. */
export function widestParts(grants: readonly Grant[], on: Scope): Scope[] {
  const size = (scope: Scope): number => Object.keys(scope).length;
  const parts: Scope[] = [];
  const shared = grants
    .toSorted((a, b) => compareText(a.id, b.id))
    .map(({ scope }) => intersect(on, scope))
    .filter((part) => part !== null);
  for (const part of shared.sort((a, b) => size(a) - size(b))) {
    if (parts.length < MAX_PARTS && !parts.some((wider) => covers(wider, part))) parts.push(part);
  }
  return parts;
}
