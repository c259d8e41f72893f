import type { Scope } from '../../domain/access/scope.ts';
import { attributeKeys } from '../../domain/access/scope-keys.ts';

/** `attributeKeys` in the scope's own order. A policy puts the dimension that narrows most, such as the app, first. */
export function attributesInOrder(scope: Scope): string[] {
  return Object.entries(scope).flatMap(([dimension, value]) => attributeKeys({ [dimension]: value }));
}
