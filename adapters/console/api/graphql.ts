import { initGraphQLTada } from 'gql.tada';
import type { introspection } from './schema-types.d.ts';

export type { ResultOf, VariablesOf } from 'gql.tada';

export type Scope = Readonly<Record<string, string>>;
export type Json = Readonly<Record<string, unknown>>;

export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTime: string; Scope: Scope; JSON: Json };
}>();
