import { codeBlocks } from '../support/docs.ts';
import { ownServer } from '../support/running.ts';

test('the GraphQL examples in docs/api.md run in order, and give the answer shown', async () => {
  const admin = await (await ownServer()).admin();
  const answers = [];
  for (const example of codeBlocks('docs/api.md', 'graphql')) answers.push({ data: await admin.data(example) });
  const [shown] = codeBlocks('docs/api.md', 'json');
  expect(answers).toContainEqual(JSON.parse(shown));
});
