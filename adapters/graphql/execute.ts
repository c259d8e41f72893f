import { type DocumentNode, type ExecutionResult, execute, GraphQLError, locatedError } from 'graphql';
import type { Context } from './context.ts';
import { type Result, withJson } from './large-answer.ts';
import { Budget } from './limits/budget.ts';
import { checkVariables } from './limits/values.ts';
import { schema } from './schema.ts';

/** For each, graphql-js prints the whole value again. */
const MAX_VARIABLE_ERRORS = 3;

export type Variables = Readonly<Record<string, unknown>> | null | undefined;

/** A quicker way to run one query. It gives null when graphql-js must run the query after all. */
export type Compiled = (context: Context, variables: Variables) => Promise<ExecutionResult | null>;

interface Operation {
  /** Valid, and within the limits. */
  readonly document: DocumentNode;
  readonly variableValues?: Variables;
  readonly operationName?: string | null;
  readonly compiled?: Compiled | null;
}

/** By graphql-js, which unlike Yoga's own executor gives the keys of an answer in the order in which they were asked. */
export async function executeOperation(operation: Operation, context: Context): Promise<Result> {
  const { document, variableValues, operationName, compiled } = operation;
  try {
    checkVariables(variableValues);
  } catch (error) {
    return { errors: [locatedError(error, undefined)] };
  }
  const budget = new Budget();
  const contextValue = { ...context, budget };
  const options = { maxCoercionErrors: MAX_VARIABLE_ERRORS };
  const result =
    (await compiled?.(contextValue, variableValues)) ??
    (await execute({ schema, document, contextValue, variableValues, operationName, options }));
  if (budget.overrun) return { errors: [new GraphQLError(budget.overrun.message)], data: null };
  // With no data, nothing was run: the variables or the operation's name were wrong.
  if (!('data' in result)) for (const error of result.errors ?? []) error.extensions.http = { status: 400 };
  return budget.isAnswerLarge ? withJson(result) : result;
}
