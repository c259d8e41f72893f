import { costLimitRule } from '@escape.tech/graphql-armor-cost-limit';
import { maxAliasesRule } from '@escape.tech/graphql-armor-max-aliases';
import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth';
import { maxDirectivesRule } from '@escape.tech/graphql-armor-max-directives';
import {
  type DocumentNode,
  GraphQLError,
  Kind,
  NoFragmentCyclesRule,
  NoUnusedFragmentsRule,
  parse,
  type Source,
  UniqueFragmentNamesRule,
  type ValidationRule,
  validate,
  visit,
} from 'graphql';
import { schema } from './schema.ts';

/** Room for 1,000 questions written inline. */
const MAX_TOKENS = 50_000;
const MAX_DEFINITIONS = 50;
const MAX_SELECTIONS = 500;
const MAX_REPEATS = 10;
/** In steps of the syntax tree, of which a level of selections takes three and a level of a list two. */
const MAX_NESTING = 150;
const MAX_INPUT_FIELDS = 32;

const TOO_DEEP = 'The document is nested too deeply.';

// The limits that follow are counted from the operations, so first no fragment may lie beyond their reach.
const FRAGMENT_RULES = [NoFragmentCyclesRule, NoUnusedFragmentsRule, UniqueFragmentNamesRule];

const ARMOR: readonly ValidationRule[] = [
  maxDepthRule({ n: 10, flattenFragments: true }),
  maxAliasesRule({ n: 30, allowList: [] }),
  maxDirectivesRule({ n: 50 }),
  costLimitRule({ maxCost: 1000, depthCostFactor: 1, flattenFragments: true, ignoreIntrospection: false }),
];

function refuseIf(isOverLimit: boolean, message: string): void {
  if (isOverLimit) throw new GraphQLError(message);
}

/** Validation compares fields of the same name pair by pair, so their number comes first. */
function checkSize(document: DocumentNode): void {
  const { length } = document.definitions;
  refuseIf(length > MAX_DEFINITIONS, `A document may have at most ${MAX_DEFINITIONS} operations and fragments.`);
  let selections = 0;
  const repeats = new Map<string, number>();
  visit(document, {
    enter(node, _key, _parent, path) {
      refuseIf(path.length > MAX_NESTING, TOO_DEEP);
      if (node.kind === Kind.SELECTION_SET) {
        selections += node.selections.length;
        refuseIf(selections > MAX_SELECTIONS, `A document may have at most ${MAX_SELECTIONS} selections.`);
      } else if (node.kind === Kind.FIELD && node.arguments?.length) {
        const name = (node.alias ?? node.name).value;
        const count = (repeats.get(name) ?? 0) + 1;
        repeats.set(name, count);
        refuseIf(count > MAX_REPEATS, `A field with arguments may be repeated at most ${MAX_REPEATS} times.`);
      }
    },
  });
}

/** Each place that an error names is found by counting lines from the top, which a long text makes slow. */
function isTooLongForLocations(text: string): boolean {
  return text.length > 10_000 || text.split(/\r\n?|\n/).length > 300;
}

/** Refuses an oversized document before the standard validation spends time on it. */
export function parseWithinLimits(source: string | Source): DocumentNode {
  try {
    const noLocation = isTooLongForLocations(typeof source === 'string' ? source : source.body);
    const document = parse(source, { maxTokens: MAX_TOKENS, noLocation });
    checkSize(document);
    for (const rules of [FRAGMENT_RULES, ARMOR]) {
      const [error] = validate(schema, document, rules);
      if (error) throw error;
    }
    return document;
  } catch (error) {
    throw error instanceof RangeError ? new GraphQLError(TOO_DEEP) : error;
  }
}

/** For each unknown field of an input object, graphql-js prints the whole object again. */
export function checkVariables(variables: unknown): void {
  const pending: unknown[] = Object.values(variables ?? {});
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null) continue;
    const parts = Object.values(value);
    if (!Array.isArray(value) && parts.length > MAX_INPUT_FIELDS) {
      const message = `An object in a variable may have at most ${MAX_INPUT_FIELDS} fields.`;
      throw new GraphQLError(message, { extensions: { http: { status: 400 } } });
    }
    for (const part of parts) pending.push(part);
  }
}
