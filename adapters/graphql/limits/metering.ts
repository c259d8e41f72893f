// Makes every field of the schema spend from its request's budget, so that a new field needs no limit of its own.
import {
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isIntrospectionType,
  isListType,
  isObjectType,
} from 'graphql';
import { isSliceOver, pause } from '../../system/time-slices.ts';
import type { Budget } from './budget.ts';
import { selectionSizeOf } from './selection-size.ts';

type Metered = { readonly budget: Budget };
type Field = GraphQLField<unknown, Metered>;
type Resolver = GraphQLFieldResolver<unknown, Metered>;

/** How many values graphql-js is given to complete at once. */
const VALUES_AT_ONCE = 4000;
const FREE_TEXT = ['String', 'ID', 'Scope', 'JSON'];

const isPromise = (value: unknown): value is Promise<unknown> => value instanceof Promise;

function lengthOf(value: unknown): number {
  return typeof value === 'string' ? value.length : (JSON.stringify(value)?.length ?? 0);
}

/** Hands graphql-js the items in steps, as promises, so that it pauses between them. */
function inSteps(items: readonly unknown[], size: number): unknown[] {
  let step: Promise<unknown> | null = null;
  return items.map((item, i) => {
    if (i % size === 0 && (i > 0 || isSliceOver())) step = step ? step.then(pause) : pause();
    return step ? step.then(() => item) : item;
  });
}

/** Null for a field whose value has a fixed size. The list above it has paid for that. */
function answerMeter({ type }: Field): ((...call: Parameters<Resolver>) => unknown) | null {
  const item = getNamedType(type);
  if (!isListType(getNullableType(type))) {
    if (!FREE_TEXT.includes(item.name)) return null;
    return (value, _, { budget }) => (!budget.overrun && budget.spendOnAnswer(0, lengthOf(value)) ? value : '');
  }
  return (list, _, { budget }, info) => {
    if (!Array.isArray(list)) return list;
    if (budget.overrun) return [];
    if (!isObjectType(item)) {
      const characters = list.reduce((sum: number, value) => sum + lengthOf(value), 0);
      if (!budget.spendOnAnswer(list.length, characters)) return [];
      return isSliceOver() ? pause().then(() => list) : list;
    }
    const { fields, characters } = selectionSizeOf(info);
    if (!budget.spendOnAnswer(list.length * fields, list.length * characters)) return [];
    return list.length * fields > VALUES_AT_ONCE ? inSteps(list, Math.ceil(VALUES_AT_ONCE / fields)) : list;
  };
}

function meterAnswer(field: Field): void {
  const meter = answerMeter(field);
  const resolve = field.resolve ?? defaultFieldResolver;
  if (!meter) return;
  field.resolve = (source, args, context, info) => {
    const value = resolve(source, args, context, info);
    return isPromise(value) ? value.then((it) => meter(it, args, context, info)) : meter(value, args, context, info);
  };
}

/** The questions of a `check` are left to the policy, which only compares them. */
function spendOnTexts(value: unknown, name: string, budget: Budget): void {
  if (typeof value === 'string') budget.spendOnText(value, name);
  else if (Array.isArray(value)) {
    for (const item of value) if (typeof item === 'string') budget.spendOnText(item, name);
  } else if (typeof value === 'object' && value !== null) {
    for (const [part, item] of Object.entries(value)) if (typeof item === 'string') budget.spendOnText(item, part);
  }
}

function meterOperation(field: Field): void {
  const resolve = field.resolve ?? defaultFieldResolver;
  const texts = field.args.filter(({ type, extensions }) => !extensions.isFile && getNamedType(type).name !== 'Scope');
  const isPage = field.args.some(({ name }) => name === 'limit');
  const isList = isListType(getNullableType(field.type));
  field.resolve = (source, args, context, info) => {
    const { budget } = context;
    for (const { name } of texts) spendOnTexts(args[name], name, budget);
    if (isPage || field.extensions.isLong) return budget.inTurn(() => resolve(source, args, context, info));
    // Look-ups start together, so that they share their queries.
    const result = resolve(source, args, context, info);
    return isList ? Promise.resolve(result).then((list) => budget.inTurn(() => list)) : result;
  };
}

/**
 * When an item of a list throws at once, graphql-js lets go of the promises of the items before it. If one of those is
 * then rejected, Node ends the process.
 */
function neverThrowAtOnce(field: Field): void {
  const { resolve } = field;
  if (!resolve) return;
  field.resolve = (source, args, context, info) => {
    try {
      return resolve(source, args, context, info);
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

export function metered(schema: GraphQLSchema): GraphQLSchema {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      if (type === schema.getQueryType() || type === schema.getMutationType()) meterOperation(field);
      else neverThrowAtOnce(field);
      meterAnswer(field);
    }
  }
  return schema;
}
