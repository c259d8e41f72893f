import type { Value } from './connection.ts';

/** SQL with one `?`, and its value. It is left out when the value is undefined. */
export type Condition = readonly [sql: string, value: Value | undefined];

export function allOf(conditions: readonly Condition[]): { where: string; values: Value[] } {
  const given = conditions.flatMap(([sql, value]) => (value === undefined ? [] : { sql, value }));
  return { where: given.map(({ sql }) => sql).join(' AND ') || 'TRUE', values: given.map(({ value }) => value) };
}
