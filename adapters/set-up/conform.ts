// Checks a value against the schema of a set-up. Zod's own parser would drop a thing that is named `__proto__`, could
// not read a file's text as the type that its place expects, and would hold the thread for all of a large set-up.
import { z } from 'zod';
import { nearestName } from '../../domain/nearest.ts';
import { because, type Explanation } from '../../domain/reasons/explanation.ts';
import type { SetUpMistake, SetUpPath } from '../../domain/set-up/mistake.ts';
import { isSliceOver, pause } from '../system/time-slices.ts';
import { expectation, grant, scope, secret, subject, time } from './schema.ts';

const MAX_MISTAKES = 1000;
const MAX_KEY_LENGTH = 1024;
const REFERENCE_KEYS = ['env', 'file', 'template'];

type Schema = z.core.$ZodType;
export type Fields = Readonly<Record<string, unknown>>;
export type Kind = 'text' | 'time' | 'flag' | 'number' | 'secret' | 'list' | 'object' | 'scope';

/** What a `Reading` answers for a value that is to be left out, since it has told of the mistake itself. */
export const SKIPPED = Symbol('skipped');

/** Turns what was written into a value of the kind that its place expects, as far as it can. */
export type Reading = (written: unknown, kind: Kind, path: SetUpPath) => unknown;

export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isReference = (value: unknown): value is Fields =>
  isObject(value) && REFERENCE_KEYS.some((key) => Object.hasOwn(value, key));

function kindOf(schema: Schema): Kind {
  if (schema === secret) return 'secret';
  if (schema === time) return 'time';
  if (schema === scope) return 'scope';
  if (schema instanceof z.ZodObject || schema instanceof z.ZodRecord) return 'object';
  if (schema instanceof z.ZodArray) return 'list';
  if (schema instanceof z.ZodBoolean) return 'flag';
  return schema instanceof z.ZodNumber ? 'number' : 'text';
}

const isOptional = (schema: Schema): schema is z.ZodOptional | z.ZodDefault =>
  schema instanceof z.ZodOptional || schema instanceof z.ZodDefault;

function wrongType(kind: Kind, value: unknown): Explanation | undefined {
  if (kind === 'list') return Array.isArray(value) ? undefined : because('setUpExpectsList');
  if (kind === 'object' || kind === 'scope') return isObject(value) ? undefined : because('setUpExpectsKeys');
  if (isReference(value)) return because('setUpUnresolved');
  if (value === null) return because('setUpValueMissing');
  if (kind === 'secret') return isObject(value) ? undefined : because('setUpExpectsSecret');
  if (kind === 'time') return time.safeParse(value).success ? undefined : because('setUpExpectsTime');
  if (kind === 'flag') return typeof value === 'boolean' ? undefined : because('setUpExpectsFlag');
  if (kind === 'number') return Number.isSafeInteger(value) ? undefined : because('setUpExpectsNumber');
  return typeof value === 'string' ? undefined : because('setUpExpectsText');
}

/** A key that has no effect beside the others must not pass for a limit on a grant. */
function wrongKeys(schema: Schema, fields: Fields): Explanation | undefined {
  const has = (key: string): boolean => Object.hasOwn(fields, key);
  const oneOf = (...keys: string[]) => (keys.filter(has).length === 1 ? undefined : because('setUpOneOf', { keys }));
  const needs = (key: string, other: string) =>
    has(key) && !has(other) ? because('setUpKeyNeedsKey', { key, other }) : undefined;
  if (schema === subject) return oneOf('user', 'group', 'service');
  if (schema === expectation) return oneOf('user', 'service') ?? oneOf('can', 'cannot') ?? needs('area', 'portal');
  if (schema !== grant) return undefined;
  if (!has('portal') && !has('role')) return because('setUpGrantOfNothing');
  return needs('area', 'portal') ?? needs('on', 'role') ?? (has('area') ? oneOf('area', 'role') : undefined);
}

class Walk {
  readonly mistakes: SetUpMistake[] = [];

  constructor(private readonly read: Reading) {}

  /** It answers a promise only for a list or an object. */
  value(schema: Schema, written: unknown, path: SetUpPath): unknown {
    if (isOptional(schema)) return this.value(schema.unwrap(), written, path);
    if (this.mistakes.length >= MAX_MISTAKES) return SKIPPED;
    const kind = kindOf(schema);
    const value = this.read(written, kind, path);
    if (value === SKIPPED) return value;
    const wrong = wrongType(kind, value);
    if (wrong) return this.add(path, wrong);
    // A secret that a reading has resolved has its shape already.
    if (typeof value !== 'object' || (kind === 'secret' && value !== written)) return value;
    if (schema instanceof z.ZodArray) return this.list(schema.element, value as unknown[], path);
    if (schema instanceof z.ZodRecord) return this.entries(() => schema.valueType, value as Fields, path);
    return this.object(schema as z.ZodObject, value as Fields, path);
  }

  private async list(schema: Schema, items: readonly unknown[], path: SetUpPath): Promise<unknown[]> {
    const list: unknown[] = [];
    for (const item of items) {
      if (isSliceOver()) await pause();
      list.push(await this.value(schema, item, [...path, list.length]));
    }
    return list.map((item) => (item === SKIPPED ? null : item));
  }

  private async object(schema: z.ZodObject, fields: Fields, path: SetUpPath): Promise<Fields> {
    const { shape } = schema;
    const known = Object.keys(shape);
    const unknown = Object.keys(fields).filter((key) => !Object.hasOwn(shape, key));
    for (const name of unknown.slice(0, MAX_MISTAKES)) {
      const suggestion = nearestName(name, known);
      const why = suggestion ? because('setUpKeyMisspelt', { name }) : because('setUpKeyUnknown', { name, known });
      this.add([...path, name], { ...why, ...(suggestion && { suggestion }) });
    }
    // A misspelt key is one mistake, and not also a missing one.
    if (unknown.length === 0) {
      const missing = known.find((key) => !isOptional(shape[key]) && !Object.hasOwn(fields, key));
      const wrong = missing ? because('setUpKeyMissing', { key: missing }) : wrongKeys(schema, fields);
      if (wrong) this.add(path, wrong);
    }
    return this.entries((key) => (Object.hasOwn(shape, key) ? shape[key] : undefined), fields, path);
  }

  private async entries(schemaOf: (key: string) => Schema | undefined, fields: Fields, path: SetUpPath) {
    const entries: [string, unknown][] = [];
    for (const [key, written] of Object.entries(fields)) {
      const schema = schemaOf(key);
      if (typeof written === 'object' && isSliceOver()) await pause();
      const read = schema ? this.value(schema, written, [...path, key]) : SKIPPED;
      const value = read instanceof Promise ? await read : read;
      if (value !== SKIPPED) entries.push([key, value]);
    }
    return Object.fromEntries(entries);
  }

  private add(at: SetUpPath, why: Omit<SetUpMistake, 'path'>): typeof SKIPPED {
    const path = at.map((key) => (typeof key === 'string' ? key.slice(0, MAX_KEY_LENGTH) : key));
    if (this.mistakes.length < MAX_MISTAKES) this.mistakes.push({ path, ...why });
    return SKIPPED;
  }
}

/** The value has the schema's shape if there are no mistakes. No mistake repeats a value, which may be a secret. */
export async function conform(
  schema: Schema,
  written: unknown,
  read: Reading = (it) => it,
): Promise<{ value: unknown; mistakes: SetUpMistake[] }> {
  const walk = new Walk(read);
  return { value: await walk.value(schema, written, []), mistakes: walk.mistakes };
}
