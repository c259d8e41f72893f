// Index keys for scopes. Stores keep them, so their form must not change; none of them depends on the policy.
import type { Scope } from './scope.ts';

/** Unambiguous, because a dimension's name never contains "=". */
export function attributeKeys(scope: Scope): string[] {
  return Object.keys(scope)
    .sort()
    .map((dimension) => `${dimension}=${scope[dimension]}`);
}

/** Equal for equal scopes only. */
export function scopeKey(scope: Scope): string {
  return JSON.stringify(attributeKeys(scope));
}

/** Empty for `{}`. A grant can cover a resource only if this is one of the resource's `candidateAttributes`. */
export function firstAttributeOf(scope: Scope): string {
  return attributeKeys(scope)[0] ?? '';
}

/** The first attributes that a scope which covers one of these resources can have, each once. */
export function candidateAttributes(resources: readonly Scope[]): string[] {
  const firstAttributes = [''];
  // By value, which is quicker than building each key only to find it there already.
  const seen = new Map<string, Set<string | undefined>>();
  for (const resource of resources) {
    for (const dimension in resource) {
      const value = resource[dimension];
      const values = seen.get(dimension) ?? new Set();
      if (values.has(value)) continue;
      if (values.size === 0) seen.set(dimension, values);
      values.add(value);
      firstAttributes.push(`${dimension}=${value}`);
    }
  }
  return firstAttributes;
}

/** The attribute keys of each scope that covers a resource: one scope for each subset of its attributes. */
export function coveringScopes(resource: Scope): string[][] {
  let subsets: string[][] = [[]];
  for (const attribute of attributeKeys(resource)) {
    subsets = subsets.flatMap((subset) => [subset, [...subset, attribute]]);
  }
  return subsets;
}

export function coveringScopeKeys(resource: Scope): string[] {
  return coveringScopes(resource).map((attributes) => JSON.stringify(attributes));
}
