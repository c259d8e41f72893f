import type { DocumentNode } from 'graphql';
import { createYoga, type Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import type { UseCases } from '../container/use-cases/index.ts';
import type { RequestContext } from './context.ts';
import { publicError } from './errors.ts';
import { parseWithinLimits } from './limits.ts';
import { schema } from './schema.ts';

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

/** In characters of query text. A parsed document takes about a hundred times as much memory. */
const DOCUMENT_CACHE_SIZE = 200_000;

const withinLimits: Plugin = { onParse: ({ setParseFn }) => setParseFn(parseWithinLimits) };

const publicErrors: Plugin<object, RequestContext> = {
  onResultProcess({ result, setResult, serverContext }) {
    if (!('errors' in result) || !result.errors) return;
    setResult({ ...result, errors: result.errors.map((error) => publicError(error, serverContext.logFault)) });
  },
};

export function createGraphqlEndpoint(app: UseCases): GraphqlEndpoint {
  const documentCache = new LRUCache<string, DocumentNode>({
    maxSize: DOCUMENT_CACHE_SIZE,
    sizeCalculation: (_, query) => query.length + 100,
  });
  const yoga = createYoga<RequestContext>({
    schema,
    context: { app },
    plugins: [withinLimits, publicErrors],
    parserAndValidationCache: { documentCache, errorCache: { get: () => undefined, set: () => {} } },
    cors: false,
    graphiql: false,
    landingPage: false,
    logging: false,
    maskedErrors: false,
    multipart: false,
  });
  return async ({ method, search, accept, contentType, body }, context) => {
    const headers = { ...(accept && { accept }), ...(contentType && { 'content-type': contentType }) };
    const response = await yoga.fetch(`http://gatehouse/graphql${search}`, { method, headers, body }, context);
    return { status: response.status, headers: Object.fromEntries(response.headers), body: await response.text() };
  };
}
