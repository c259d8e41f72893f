import { codeBlocks } from '../../support/docs.ts';
import { ownServer } from '../../support/running.ts';

test.each(['README.md', 'docs/reference/api.md'])('the GraphQL examples in %s give the answer shown', async (page) => {
  const admin = await (await ownServer()).admin();
  const answers = [];
  for (const example of codeBlocks(page, 'graphql')) answers.push({ data: await admin.data(example) });
  const [shown] = codeBlocks(page, 'json');
  expect(answers).toContainEqual(JSON.parse(shown));
});
