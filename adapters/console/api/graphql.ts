import type { initGraphQLTada, TadaDocumentNode } from 'gql.tada';
import type { introspection } from './schema-types.d.ts';

export type { ResultOf, VariablesOf } from 'gql.tada';

export type Scope = Readonly<Record<string, string>>;
export type Json = Readonly<Record<string, unknown>>;

interface Setup {
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTime: string; Scope: Scope; JSON: Json };
}

/** The text of an operation or a fragment, and those of the fragments that it uses. */
type Texts = readonly string[];

/** gql.tada gives only the types. The server takes text, so the browser needs no parser. */
export const graphql = ((text: string, fragments: readonly Texts[] = []): Texts => [
  ...new Set([text, ...fragments.flat()]),
]) as unknown as initGraphQLTada<Setup>;

export const textOf = (operation: TadaDocumentNode<unknown, never>): string =>
  (operation as unknown as Texts).join('\n').trim();
