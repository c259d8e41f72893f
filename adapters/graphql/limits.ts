import { costLimitRule } from '@escape.tech/graphql-armor-cost-limit';
import { maxAliasesRule } from '@escape.tech/graphql-armor-max-aliases';
import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth';
import { maxDirectivesRule } from '@escape.tech/graphql-armor-max-directives';
import {
  type DocumentNode,
  GraphQLError,
  NoFragmentCyclesRule,
  parse,
  type Source,
  type ValidationRule,
  validate,
  visit,
} from 'graphql';
import { schema } from './schema.ts';

/** Room for 1,000 questions written inline. */
const MAX_TOKENS = 50_000;
const MAX_SELECTIONS = 500;
const MAX_REPEATS = 10;

const ARMOR: readonly ValidationRule[] = [
  costLimitRule({ maxCost: 1000, depthCostFactor: 1, flattenFragments: true, ignoreIntrospection: false }),
  maxDepthRule({ n: 10, flattenFragments: true }),
  maxAliasesRule({ n: 30, allowList: [] }),
  maxDirectivesRule({ n: 50 }),
];

/** Validation compares fields of the same name pair by pair, in unused fragments too, so their number comes first. */
function checkSize(document: DocumentNode): void {
  let selections = 0;
  const repeats = new Map<string, number>();
  visit(document, {
    SelectionSet: (node) => {
      selections += node.selections.length;
      if (selections > MAX_SELECTIONS)
        throw new GraphQLError(`A document may have at most ${MAX_SELECTIONS} selections.`);
    },
    Field: (node) => {
      if (!node.arguments?.length) return;
      const name = (node.alias ?? node.name).value;
      const count = (repeats.get(name) ?? 0) + 1;
      repeats.set(name, count);
      if (count > MAX_REPEATS)
        throw new GraphQLError(`A field with arguments may be repeated at most ${MAX_REPEATS} times.`);
    },
    Argument: () => false,
  });
}

/** Refuses an oversized document before the standard validation spends time on it. */
export function parseWithinLimits(source: string | Source): DocumentNode {
  try {
    const document = parse(source, { maxTokens: MAX_TOKENS });
    checkSize(document);
    for (const rules of [[NoFragmentCyclesRule], ARMOR]) {
      const [error] = validate(schema, document, rules);
      if (error) throw error;
    }
    return document;
  } catch (error) {
    throw error instanceof RangeError ? new GraphQLError('The document is nested too deeply.') : error;
  }
}
