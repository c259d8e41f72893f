import type { Value } from './connection.ts';
import { IN_TIME } from './long-reads.ts';

/** SQL with one `?`, and its value. It is left out when the value is undefined. */
export type Condition = readonly [sql: string, value: Value | undefined];

/** For a long read. */
export function allOf(conditions: readonly Condition[]): { where: string; values: Value[] } {
  const given = conditions.flatMap(([sql, value]) => (value === undefined ? [] : { sql, value }));
  return { where: [IN_TIME, ...given.map(({ sql }) => sql)].join(' AND '), values: given.map(({ value }) => value) };
}
