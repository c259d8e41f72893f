import type { Variables } from './execute.ts';
import type { GraphqlRequest } from './transport.ts';

/** A well-formed POST of JSON that asks for JSON, which is what nearly every client sends. */
interface PlainPost {
  readonly query: string;
  readonly variables: Variables;
  readonly operationName: unknown;
  /** Of the answer. */
  readonly mediaType: string;
}

const JSON_TYPE = /^application\/json(; ?charset=(utf|UTF)-8)?$/;
const JSON_FIRST = /^(?:\*\/\*|(application\/(?:graphql-response\+)?json))(?:; ?charset=utf-8)?(?:,|$)/;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/** Null for anything else, right or wrong. */
export function readPlainPost({ method, accept, contentType = '', body = '' }: GraphqlRequest): PlainPost | null {
  const accepted = method === 'POST' && JSON_TYPE.test(contentType) && JSON_FIRST.exec(accept || '*/*');
  const params = accepted && parseJson(body);
  if (!accepted || !isObject(params)) return null;
  const { query, variables = null, operationName, extensions = null, ...others } = params;
  if (typeof query !== 'string' || Object.keys(others).length > 0) return null;
  if ((variables !== null && !isObject(variables)) || (extensions !== null && !isObject(extensions))) return null;
  return { query, variables, operationName, mediaType: accepted[1] ?? 'application/json' };
}
