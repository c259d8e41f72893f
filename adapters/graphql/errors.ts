import { GraphQLError, type GraphQLErrorExtensions } from 'graphql';
import { GatehouseError } from '../../domain/errors.ts';

const MAX_MESSAGE_LENGTH = 1000;

function rootOf(error: Error): Error {
  return error instanceof GraphQLError && error.originalError ? rootOf(error.originalError) : error;
}

function extensionsOf({ code, field, retryAfterSeconds }: GatehouseError): GraphQLErrorExtensions {
  const headers: Record<string, string> =
    retryAfterSeconds === undefined ? {} : { 'retry-after': `${retryAfterSeconds}` };
  return { code, field, retryAfterSeconds, http: { headers, ...(code === 'UNAVAILABLE' && { status: 503 }) } };
}

// The ways in which graphql-js repeats a value that it rejects, which may be a password. The first group is kept.
const ECHOES = [
  /(cannot represent [\w -]*value): .*/s,
  /^(Variable "\$\w+" got invalid value) (?:.*(?=; )|.*)/s,
  /^(Expected value of type "[^"]+"), found (?!null\b).*/s,
  /^(Syntax Error: .*?(?:String|Int|Float)) ".*/s,
  /^(Syntax Error: Invalid \w+ escape sequence): .*/s,
];

function withoutValue(message: string): string {
  return ECHOES.reduce((text, echo) => text.replace(echo, '$1'), message).slice(0, MAX_MESSAGE_LENGTH);
}

/** Gives every error one of the documented codes, and keeps the detail of a fault for the log. */
export function publicError(error: GraphQLError, logFault: (fault: unknown) => void): GraphQLError {
  const root = rootOf(error);
  const { nodes = null, path } = error;
  if (root instanceof GatehouseError) {
    if (root.code === 'UNAVAILABLE') logFault(root);
    return new GraphQLError(root.message, { nodes, path, extensions: extensionsOf(root) });
  }
  // Yoga lets this through from a query string or a form. Its message quotes the text, so it is not logged either.
  if (root.name === 'SyntaxError' && !path) {
    const extensions = { code: 'BAD_USER_INPUT', http: { status: 400 } };
    return new GraphQLError('The variables and extensions must be JSON.', { extensions });
  }
  if (root instanceof GraphQLError || error.extensions.http) {
    const { source, positions } = error;
    // Yoga answers unreadable JSON with 200 under application/json, where GraphQL over HTTP asks for 400.
    const { code, http } = error.extensions;
    const extensions = {
      code: 'BAD_USER_INPUT',
      http: code === 'BAD_REQUEST' && http ? { ...http, spec: false } : http,
    };
    return new GraphQLError(withoutValue(error.message), { source, positions, path, extensions });
  }
  logFault(root);
  const extensions = { code: 'INTERNAL_SERVER_ERROR', http: { status: 500 } };
  return new GraphQLError('Something went wrong. The log has the detail.', { nodes, path, extensions });
}
