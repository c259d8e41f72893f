// What takes real processes, a terminal or a large file. It needs MongoDB, and `script` for the terminal.
import { spawnSync } from 'node:child_process';
import { ADMIN_PASSWORD } from '../../support/basics.ts';
import { BIN, runCli, serveCli } from '../../support/cli.ts';
import { Client } from '../../support/client.ts';
import { startMongo } from '../../support/mongodb.ts';
import { atEnd, ownServer } from '../../support/running.ts';
import { folderOf, mistakesIn, SECRET } from './files.ts';

const lines = (count, line) => Array.from({ length: count }, (_, i) => `\n  ${line(i)}`).join('');
const groups = (count) => `name: a\ngroups:${lines(count, (i) => `g${i}:`)}`;

test('instances that start together apply GATEHOUSE_CONFIG once, and each has it before it answers', async () => {
  const mongo = await startMongo();
  atEnd(mongo.stop);
  const file = `${groups(40)}\nportals: { wiki: { owners: [{ user: apollo }], clientSecret: { env: WIKI_SECRET }, redirectUris: ["https://wiki.example.com/back"] } }`;
  const cwd = await folderOf({ 'a.yaml': file, '.env': `GATEHOUSE_CONFIG=a.yaml\nWIKI_SECRET=${SECRET}\n` });
  const env = { GATEHOUSE_STORE: mongo.url(), GATEHOUSE_ADMIN_PASSWORD: ADMIN_PASSWORD };
  const start = async () => {
    const server = await serveCli({ cwd, env });
    atEnd(server.stop);
    const admin = await new Client(server.url).signIn('apollo', ADMIN_PASSWORD);
    expect(await admin.data('{ portal(name: "wiki") { name } group(name: "g39") { name } }')).toEqual({
      portal: { name: 'wiki' },
      group: { name: 'g39' },
    });
    return server;
  };
  const logs = (await Promise.all([start(), start(), start()])).map(({ output }) => output.stdout + output.stderr);
  expect(logs.map((log) => Number(/"changes":(\d+)/.exec(log)?.[1])).sort()).toEqual([0, 0, 43]);
  expect(logs.join()).not.toContain(SECRET);
}, 120_000);

test('on a terminal, apply asks before it removes most of a set-up', async () => {
  const cwd = await folderOf({ 'a.yaml': groups(12), 'empty.yaml': 'name: a' });
  await runCli(['apply', 'a.yaml'], { cwd });
  const command = `'${process.execPath}' '${BIN}' apply empty.yaml`;
  const answering = (input) =>
    spawnSync('script', ['-qec', command, '/dev/null'], { cwd, input, encoding: 'utf8', timeout: 50_000 });
  expect(answering('no\n')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/- group g11.*Type yes.*Nothing was changed/s),
  });
  expect(answering('yes\n')).toMatchObject({ status: 0, stdout: expect.stringContaining('Applied: 12 removed.') });
}, 120_000);

test('1,000 portals and 20,000 grants go to a server and come back', async () => {
  const server = await ownServer();
  const { createToken } = await (await server.admin()).data('mutation { createToken(name: "ci") { secret } }');
  const portals = lines(
    1000,
    (i) => `p${i}: { url: "https://p${i}.example.com", areas: { admin: { paths: [/admin] } } }`,
  );
  const grants = lines(
    20_000,
    (i) => `- { to: { group: g${i % 20} }, portal: p${Math.floor(i / 20)}, area: admin, reason: Ticket ${i} }`,
  );
  const cwd = await folderOf({ 'a.yaml': `${groups(20)}\nportals:${portals}\ngrants:${grants}` });
  const run = (...args) =>
    runCli([...args, '--url', server.url], { cwd, env: { GATEHOUSE_TOKEN: createToken.secret } });
  const { stdout, stderr } = await run('apply', 'a.yaml');
  expect(stderr + stdout.slice(-26)).toBe('\nApplied: 21,020 created.\n');
  const exported = JSON.parse((await run('export', '--json')).stdout);
  expect([Object.keys(exported.portals).length, exported.grants.length]).toEqual([1000, 20_000]);
}, 300_000);

test.each([
  ['files', () => Object.fromEntries(Array.from({ length: 2001 }, (_, i) => [`${i}.yaml`, ''])), /2000 files/],
  ['aliases', () => `x-a: &a a\nx-b: [${Array(50_001).fill('*a')}]`, /^a.yaml:2: .*50,000 aliases/],
  ['values', () => ({ 'a.json': `[${Array(500_001).fill(1)}]` }), /^a.json:1: .*500,000 values/],
])('too many %s are refused', async (_, files, message) => {
  expect(await mistakesIn(files())).toEqual([expect.stringMatching(message)]);
});
