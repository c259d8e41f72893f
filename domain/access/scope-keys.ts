// Index keys for scopes. Stores keep them, so their form must not change; none of them depends on the policy.
import { AREA, PORTAL, type Scope } from './scope.ts';

/** A portal's own dimension has a prefix, so that no search for the policy file's of that name finds it. */
const isPrefixed = (scope: Scope, dimension: string): boolean =>
  scope[PORTAL] !== undefined && dimension !== PORTAL && dimension !== AREA;

/** Unambiguous, because a dimension's name never contains "=". */
export const attributeKey = (scope: Scope, dimension: string): string =>
  `${isPrefixed(scope, dimension) ? `${PORTAL}.` : ''}${dimension}=${scope[dimension]}`;

const precedes = (scope: Scope, a: string, b: string): boolean =>
  isPrefixed(scope, a) === isPrefixed(scope, b) ? a < b : isPrefixed(scope, b);

/** In the order of the dimensions' names, with a portal's own last. */
export function attributeKeys(scope: Scope): string[] {
  // A scope has few, and `sort` would take most of the time of planning a large set-up.
  const dimensions: string[] = [];
  for (const dimension of Object.keys(scope)) {
    let place = dimensions.length;
    for (; place > 0 && precedes(scope, dimension, dimensions[place - 1] ?? ''); place--)
      dimensions[place] = dimensions[place - 1] ?? '';
    dimensions[place] = dimension;
  }
  return dimensions.map((dimension) => attributeKey(scope, dimension));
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
