// What the GraphQL endpoint takes from HTTP and gives back.
import type { RequestContext } from './context.ts';

export interface GraphqlRequest {
  readonly method: string;
  /** With its `?`, or empty. */
  readonly search: string;
  readonly accept: string | undefined;
  readonly contentType: string | undefined;
  readonly body: string | undefined;
}

export interface GraphqlResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

export type GraphqlEndpoint = (request: GraphqlRequest, context: RequestContext) => Promise<GraphqlResponse>;
