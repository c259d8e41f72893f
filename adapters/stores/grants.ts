import type { Scope } from '../../domain/access/scope.ts';
import { attributeKeys } from '../../domain/access/scope-keys.ts';

/** `attributeKeys` in the scope's own order. A policy puts the dimension that narrows most, such as the app, first. */
export function attributesInOrder(scope: Scope): string[] {
  return Object.entries(scope).flatMap(([dimension, value]) => attributeKeys({ [dimension]: value }));
}

/** Every text from `from` up to, but not including, `to`. */
type KeyRange = readonly [from: string, to: string];

/** The attribute keys of a dimension. ">" is the character after "=". */
export const attributeRange = (dimension: string): KeyRange => [`${dimension}=`, `${dimension}>`];

/** The keys of the scopes whose first attribute is of this dimension: for `app`, nearly all, which an index can skip. */
export const leadingScopeRange = (dimension: string): KeyRange => [`["${dimension}=`, `["${dimension}>`];
