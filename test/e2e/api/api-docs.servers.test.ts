import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { BIN, serveCli } from '../../support/cli.ts';
import { codeBlocks } from '../../support/docs.ts';
import { atEnd, ownFolder } from '../../support/running.ts';

test('the shell examples of the API page and of account recovery run, with curl', async () => {
  const cwd = await ownFolder();
  const server = await serveCli({ cwd });
  atEnd(server.stop);
  const env = {
    PATH: process.env.PATH,
    GATEHOUSE: server.url,
    PASSWORD: server.printedPassword,
    NODE: process.execPath,
    BIN,
  };
  const outputs = [];
  const pages = ['docs/reference/api.md', 'docs/guides/passwords.md'];
  for (const example of pages.flatMap((page) => codeBlocks(page, 'sh'))) {
    const script = `gatehouse() { "$NODE" "$BIN" "$@" </dev/null; }\n${example}`;
    outputs.push((await promisify(execFile)('sh', ['-ec', script], { cwd, env })).stdout);
  }
  expect(outputs).toEqual([
    '{"data":{"me":{"userId":"apollo","isSuperAdmin":true}}}',
    '[{"userId":"bob","name":"Bob","enabled":1}]',
    expect.stringMatching(/^apollo can sign in as a super admin.*\n {2}Password: \w+\n$/),
  ]);
});
