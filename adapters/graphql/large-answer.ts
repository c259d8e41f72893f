import type { ExecutionResult } from 'graphql';
import { scheduler } from '../system/time-slices.ts';

/** With `stringify`, which Yoga honours too, the answer is sent as that gives it. */
export interface Result extends ExecutionResult {
  readonly stringify?: (result: ExecutionResult) => string;
}

/** Goes down to the outermost lists, and may pause between their items. */
async function jsonOf(value: unknown): Promise<string> {
  if (Array.isArray(value)) return `[${(await scheduler.map(value, (item) => JSON.stringify(item))).join(',')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members: string[] = [];
  for (const [key, member] of Object.entries(value)) members.push(`${JSON.stringify(key)}:${await jsonOf(member)}`);
  return `{${members.join(',')}}`;
}

/** Writes the data as JSON in advance, since `JSON.stringify` would hold the thread for all of it. */
export async function withJson(result: ExecutionResult): Promise<Result> {
  const data = `"data":${await jsonOf(result.data ?? null)}`;
  await scheduler.pauseIfDue();
  return {
    ...result,
    stringify: ({ errors }) => (errors ? `{"errors":${JSON.stringify(errors)},${data}}` : `{${data}}`),
  };
}
