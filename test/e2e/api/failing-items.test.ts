// In a process of its own, since a rejection that nobody handles ends it.
import { execFileSync } from 'node:child_process';

const run = (secondItem) => `
  import { buildSchema, execute, parse } from 'graphql';
  import { Budget } from './dist/adapters/graphql/limits/budget.js';
  import { metered } from './dist/adapters/graphql/limits/metering.js';

  const schema = buildSchema('type Query { items: [Item!]! } type Item { text: String! }');
  schema.getType('Item').getFields().text.resolve = (item) => item();
  const fail = () => { throw new Error('failed'); };
  const budget = new Budget();
  const { errors } = await execute({
    schema: metered(schema),
    document: parse('{ items { text } }'),
    rootValue: { items: [() => Promise.resolve().then(fail), ${secondItem}] },
    contextValue: { budget },
  });
  console.log((budget.overrun ?? errors[0]).message);
`;

test.each([
  ['fails', 'fail', 'failed'],
  ['outgrows the limit', "() => 'x'.repeat(16_000_001)", '16,000,000 characters'],
])('an item that %s while an earlier one is pending does not end the process', (_, secondItem, message) => {
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', run(secondItem)], { encoding: 'utf8' });
  expect(output).toContain(message);
});
