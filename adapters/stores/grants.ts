import type { Amendment, Grant } from '../../domain/access/grant.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { attributeKey, coveringScopes } from '../../domain/access/scope-keys.ts';

/** `attributeKeys` in the scope's own order. A policy puts the dimension that narrows most, such as the app, first. */
export function attributesInOrder(scope: Scope): string[] {
  return Object.keys(scope).map((dimension) => attributeKey(scope, dimension));
}

/** Every text from `from` up to, but not including, `to`. */
type KeyRange = readonly [from: string, to: string];

/** The attribute keys of a dimension. ">" is the character after "=". */
export const attributeRange = (dimension: string): KeyRange => [`${dimension}=`, `${dimension}>`];

/** The keys of the scopes whose first attribute is of this dimension: for `app`, nearly all, which an index can skip. */
export const leadingScopeRange = (dimension: string): KeyRange => [`["${dimension}=`, `["${dimension}>`];

/** The first attribute of each scope that covers one of the resources, by its scope key. Null for more than `most`. */
export function exactScopes(resources: readonly Scope[], most: number): Map<string, string> | null {
  const scopes = new Map<string, string>();
  let count = 0;
  for (const resource of resources) {
    count += 2 ** Object.keys(resource).length;
    if (count > most) return null;
  }
  for (const resource of resources) {
    for (const attributes of coveringScopes(resource)) scopes.set(JSON.stringify(attributes), attributes[0] ?? '');
  }
  return scopes;
}

/** Null unless the grant still has the expiry that was read. */
export const amended = (grant: Grant, held: Pick<Grant, 'expiresAt'>, amendment: Amendment): Grant | null =>
  grant.expiresAt === held.expiresAt ? { ...grant, basisId: null, ...amendment } : null;

/** Every group's `subjectKey` lies from the first of these up to the second. */
export const GROUP_KEY_RANGE = ['group:', 'group;'] as const;
