import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { fastify } from 'fastify';
import { parse } from 'yaml';
import { applyConfigAt } from '../../../adapters/container/config.ts';
import { RemoteSetUps } from '../../../adapters/set-up/remote.ts';
import { runCommand } from '../../support/command.ts';
import { codeBlocks } from '../../support/docs.ts';
import { REPO_ROOT } from '../../support/processes.ts';
import { atEnd, ownServer } from '../../support/running.ts';
import { folderOf, SECRET, writeFiles } from './files.ts';

const PAGE = 'docs/reference/set-up-file.md';
const [EXAMPLE] = codeBlocks(PAGE, 'yaml');
const manyGroups = `name: a\ngroups:${Array.from({ length: 12 }, (_, i) => `\n  g${i}:`).join('')}`;

/** Runs the commands in a folder with these files, on a new store there. */
async function onStore(files) {
  const cwd = await folderOf(files);
  return {
    cwd,
    run: (line, env = {}) => runCommand(line.split(' '), { cwd, env: { GATEHOUSE_LOG_LEVEL: 'silent', ...env } }),
  };
}

/** The same, on a server that has ann, bob and eve, with a super admin's token. */
async function onServer(files) {
  const server = await ownServer();
  const [ann] = await Promise.all(['ann', 'bob', 'eve'].map((name) => server.newUser(name)));
  const tokenOf = async (client) =>
    (await client.data('mutation { createToken(name: "ci") { secret } }')).createToken.secret;
  const own = { GATEHOUSE_TOKEN: await tokenOf(await server.admin()), WIKI_SECRET: SECRET };
  const { cwd, run } = await onStore(files);
  return {
    server,
    cwd,
    token: own.GATEHOUSE_TOKEN,
    annsToken: () => tokenOf(ann),
    run: (line, env = {}) => run(`${line} --url ${server.url}/`, { ...own, ...env }),
  };
}

test("the reference's example is planned, applied and exported on a server, and its secret is never shown", async () => {
  const { server, cwd, run } = await onServer({ 'platform.yaml': EXAMPLE });
  const plans = await Promise.all(
    ['', ' --json', ' --markdown'].map((flag) => run(`plan platform.yaml --detailed-exitcode${flag}`)),
  );
  for (const plan of plans)
    expect(plan).toMatchObject({ code: 2, stderr: '', stdout: expect.stringContaining('env WIKI_SECRET') });
  expect(plans[0].stdout).toContain('+ refund on portal "billing", region "eu": ann');

  const applied = await run('apply platform.yaml --commit 4f2a9c1');
  expect(applied).toMatchObject({ code: 0, stderr: '', stdout: expect.stringMatching(/Applied: \d+ created/) });
  const audit = await server.deps.audit.search({}, { offset: 0, limit: 100 });
  expect(JSON.stringify(audit)).toMatch(/platform\.yaml/);
  expect(JSON.stringify(audit)).toMatch(/4f2a9c1/);
  expect(await run('plan platform.yaml --detailed-exitcode')).toMatchObject({ code: 0, stdout: 'No changes.\n' });
  expect(await run('plan platform.yaml --without-secrets', { WIKI_SECRET: '' })).toMatchObject({
    code: 0,
    stdout: 'No changes.\n',
  });

  const [yaml, json] = [await run('export --name platform'), await run('export --name platform --json')];
  expect(parse(yaml.stdout)).toEqual(JSON.parse(json.stdout));
  writeFiles(cwd, { 'out.yaml': yaml.stdout, 'out.json': json.stdout });
  for (const file of ['out.yaml', 'out.json']) expect((await run(`plan ${file}`)).stdout).toContain('No changes.');

  const short = await run('plan platform.yaml', { WIKI_SECRET: SECRET.slice(0, 20) });
  expect(short.stderr).toMatch(/platform.yaml:14: .*32/);
  expect(JSON.stringify([plans, applied, yaml, json, short, audit])).not.toContain(SECRET.slice(0, 20));
  expect(existsSync(join(cwd, 'data'))).toBe(false);
});

test('what only the store shows to be wrong has its file, line and suggestion too, in each format', async () => {
  const { run } = await onServer({
    'a/name.yaml': 'name: a\ngroups: { ops: }',
    'a/grants.yaml': 'grants:\n  - role: Viewer\n    to: { group: opps }',
  });
  const line = /a\/grants.yaml:3: .*Did you mean "ops"\?/;
  for (const command of ['plan', 'apply'])
    expect(await run(`${command} a`)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringMatching(line) });
  expect((await run('plan a --markdown')).stdout).toMatch(line);
  expect(JSON.parse((await run('plan a --json')).stdout).mistakes).toMatchObject([
    { file: 'a/grants.yaml', line: 3, suggestion: 'ops' },
  ]);
});

test('a failed expectation fails the plan, and nothing is applied', async () => {
  const { run } = await onServer({ 'a.yaml': EXAMPLE.replace('user: eve', 'user: bob') });
  expect(await run('plan a.yaml --detailed-exitcode')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('a.yaml:28: '),
  });
  expect(await run('apply a.yaml')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/nothing was changed.\na.yaml:28: /),
  });
  expect((await run('export')).stdout).not.toContain('wiki');
});

test('a token that is missing, wrong or too weak is refused with the cause', async () => {
  const { run, annsToken } = await onServer({ 'a.yaml': manyGroups });
  for (const GATEHOUSE_TOKEN of ['', 'gatehouse_svc_none'])
    expect(await run('apply a.yaml', { GATEHOUSE_TOKEN })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Set GATEHOUSE_TOKEN'),
    });
  expect(await run('apply a.yaml', { GATEHOUSE_TOKEN: await annsToken() })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/\bmay\b|\bOnly\b/),
  });
  expect((await run('export')).stdout).not.toContain('g1');
});

test('on the store, a plan leaves no file, and removing most takes --force', async () => {
  const { cwd, run } = await onStore({ 'a.yaml': manyGroups, 'empty.yaml': 'name: a' });
  expect(await run('plan a.yaml')).toMatchObject({ code: 0, stderr: expect.stringContaining('starts from nothing') });
  expect(await run('export')).toMatchObject({ code: 1, stderr: expect.stringContaining('does not exist') });
  expect(await run('apply a.yaml', { GATEHOUSE_TOKEN: 'a' })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Add --url'),
  });
  expect(existsSync(join(cwd, 'data'))).toBe(false);
  expect((await run('apply a.yaml')).stdout).toContain('Applied: 12 created.');
  expect(await run('apply empty.yaml')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/12 of 12 .* --force/),
  });
  expect((await run('apply empty.yaml --force')).stdout).toContain('Applied: 12 removed.');
});

test('a yes is for the plan that was shown, and for no later one', async () => {
  const { server, token, run } = await onServer({ 'a.yaml': manyGroups, 'b.yaml': `${manyGroups}\n  late:` });
  const remote = new RemoteSetUps(new URL(server.url), token, undefined);
  atEnd(() => remote.close());
  const empty = (confirmed?) => remote.applySetUp({ setUp: { name: 'a' }, confirmed });
  await run('apply a.yaml');
  const shown = await empty();
  await run('apply b.yaml');
  const changed = await empty(shown.fingerprint);
  expect([shown, changed].map(({ isApplied, changes }) => [isApplied, changes.length])).toEqual([
    [false, 12],
    [false, 13],
  ]);
  expect((await run('export')).stdout).toContain('late');
  expect((await empty(changed.fingerprint)).isApplied).toBe(true);
  expect((await run('export')).stdout).not.toContain('late');
});

test('a server works on one set-up for each request, and on one at a time for each caller', async () => {
  const server = await ownServer();
  const admin = await server.admin();
  const plan = 'planSetUp(setUp: { name: "a" })';
  await expect(admin.data(`{ a: ${plan} b: ${plan} }`)).rejects.toThrow('only one set-up');
  const steps = [];
  jest.spyOn(server.deps.appliedSetUps, 'find').mockImplementation(async () => {
    steps.push('begins');
    for (let i = 0; i < 3; i++) await admin.data('{ me { userId } }');
    steps.push('ends');
    return null;
  });
  await Promise.all([admin.data(`{ ${plan} }`), admin.data(`{ ${plan} }`)]);
  expect(steps).toEqual(['begins', 'ends', 'begins', 'ends']);
});

test('odd names come back from the store as they were typed', async () => {
  const names = ['no', '007', '1e3', '~', '2031-01-31', '__proto__'];
  const { cwd, run } = await onStore({ 'a.yaml': `name: main\ngroups:${names.map((it) => `\n  ${it}:`).join('')}` });
  await run('apply a.yaml');
  const { stdout } = await run('export');
  expect(Object.keys(parse(stdout).groups).sort()).toEqual(names.sort());
  writeFiles(cwd, { 'a.yaml': stdout });
  expect((await run('plan a.yaml')).stdout).toBe('No changes.\n');
});

test('references need no flag', async () => {
  const { run } = await onStore({
    'a.yaml': `name: a
portals:
  wiki: { url: { env: WIKI_URL }, title: { file: title.txt } }
  shop: { url: { template: "https://shop.\${DOMAIN}" } }`,
    'title.txt': 'Our wiki',
  });
  const env = { WIKI_URL: 'https://wiki.example.com', DOMAIN: 'example.com' };
  for (const command of ['plan', 'apply']) {
    const { code, stdout } = await run(`${command} a.yaml`, env);
    expect(code).toBe(0);
    for (const value of [env.WIKI_URL, 'Our wiki', 'https://shop.example.com']) expect(stdout).toContain(value);
  }
});

describe("a pull request's file", () => {
  const titled = (title) => `name: a\nportals: { wiki: { title: ${title} } }`;
  const FLAGS = '--store memory: --markdown --allow-env STAGE,DOMAIN --allow-file a/title.txt,a/link.txt';

  test.each([
    ['{ env: DOMAIN }', 0, 'example.com'],
    ['{ file: title.txt }', 0, 'Our wiki'],
    ['{ env: CLOUD_KEY }', 1, 'add --allow-env CLOUD_KEY'],
    ['{ env: CLOUD_KEY, default: none }', 1, 'add --allow-env CLOUD_KEY'],
    [`{ template: "\${DOMAIN}\${CLOUD_KEY}" }`, 1, 'add --allow-env CLOUD_KEY'],
    ['{ file: key.txt }', 1, '--allow-file'],
    ['{ file: link.txt }', 1, '--allow-file'],
  ])('shows %s only if the flags list it', async (title, code, text) => {
    const { cwd, run } = await onStore({ 'a/a.yaml': titled(title), 'a/title.txt': 'Our wiki', 'a/key.txt': SECRET });
    symlinkSync('key.txt', join(cwd, 'a/link.txt'));
    const plan = await run(`plan a ${FLAGS}`, { DOMAIN: 'example.com', CLOUD_KEY: SECRET });
    expect(plan).toMatchObject({ code, stdout: expect.stringContaining(text) });
    expect(plan.stdout + plan.stderr).not.toContain(SECRET);
  });

  test.each([
    ['{ file: title.txt }', '--allow-env DOMAIN'],
    ['{ env: DOMAIN }', '--allow-file title.txt'],
    ['{ env: DOMAIN }', '--allow-env='],
  ])('does not show %s with only %s', async (title, flag) => {
    const { run } = await onStore({ 'a.yaml': titled(title), 'title.txt': 'Our wiki' });
    expect(await run(`plan a.yaml ${flag}`, { DOMAIN: 'example.com' })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Plans would show'),
    });
  });

  test.each([
    ['{ env: WIKI_SECRET }', '', 'used both for a secret'],
    [`{ template: "\${WIKI_SECRET}" }`, ' --without-secrets --allow-env WIKI_SECRET', 'used both for a secret'],
    ['{ file: ../key.txt }', ' --allow-file key.txt', 'used both for a secret'],
    ['{ env: GATEHOUSE_TOKEN }', ' --allow-env GATEHOUSE_TOKEN', 'own settings'],
    ['{ file: ../token.txt }', '', 'own settings'],
    ['{ file: ../.env }', '', 'own settings'],
    ['{ file: ../data/secret.key }', '', 'own settings'],
  ])('never shows the secret in %s%s', async (title, flags, text) => {
    const { run } = await onStore({
      'a/a.yaml': titled(title),
      'a/b.yaml': 'portals: { b: { clientSecret: { env: WIKI_SECRET } }, c: { clientSecret: { file: ../key.txt } } }',
      '.env': `WIKI_SECRET=${SECRET}`,
      'key.txt': SECRET,
      'token.txt': SECRET,
      'data/secret.key': SECRET,
    });
    const plan = await run(`plan a --store memory:${flags}`, { GATEHOUSE_TOKEN_FILE: 'token.txt' });
    expect(plan).toMatchObject({ code: 1, stderr: expect.stringContaining(text) });
    expect(plan.stdout + plan.stderr).not.toContain(SECRET);
  });

  test('gives the terminal no orders, by its name or by a key', async () => {
    const { run } = await onStore({
      'a/\u001b[2J\n::error.yaml': Buffer.from([0xc3, 0x28]),
      'b.yaml': 'name: a\n"\\x9b2J\\u202e": a',
    });
    const [named, keyed] = [await run('plan a --markdown'), await run('plan b.yaml --json')];
    expect(named.stdout).toMatch(/^### Error\n\n```diff\n! a.*Rename it.\n```\n$/);
    expect(JSON.parse(keyed.stdout).mistakes).toHaveLength(1);
    for (const { stdout, stderr } of [named, keyed]) expect(stdout + stderr).toMatch(/^[\n -~]+$/);
  });

  test('brings no settings in a .env', async () => {
    const { run } = await onServer({ 'a.yaml': 'name: a', '.env': 'GATEHOUSE_STORE_FILE=elsewhere' });
    expect(await run('plan a.yaml')).toMatchObject({ code: 0, stderr: '' });
  });

  test('is no link to a file outside the repository', async () => {
    const outside = await folderOf({ 'keys.yaml': `${SECRET}: a` });
    const { cwd, run } = await onStore({ 'a/a.yaml': 'name: a', 'b/b.yaml': 'name: a', 'common/c.yaml': manyGroups });
    symlinkSync(join(outside, 'keys.yaml'), join(cwd, 'a/keys.yaml'));
    symlinkSync(outside, join(cwd, 'c'));
    symlinkSync('../common', join(cwd, 'b/common'));
    for (const path of ['a', 'c', '.'])
      expect(await run(`plan ${path}`)).toMatchObject({ code: 1, stderr: expect.stringContaining('leads out of') });
    expect((await run('plan b')).stdout).toContain('12 to create');
  });
});

test('an address that is not Gatehouse is named, and no redirect is followed', async () => {
  const asked = [];
  const other = createServer((request, response) => {
    asked.push(request.url);
    response.writeHead(307, { location: '/elsewhere' }).end();
  });
  await once(other.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => other.close());
  const { run } = await onStore({});
  const { port } = other.address();
  expect((await run(`export --url http://127.0.0.1:${port}/auth`)).stderr).toContain(
    'answers 307, and not as Gatehouse does',
  );
  expect((await run(`export --url http://ann:${SECRET}@127.0.0.1:${port}`)).stderr).toMatch(
    /^gatehouse: --url takes [^@]*$/,
  );
  // It is the server above, in a spelling that the command does not take for this machine.
  expect((await run(`export --url http://[::ffff:127.0.0.1]:${port}`)).stderr).toContain('--allow-plain');
  expect(asked).toEqual(['/auth/graphql']);
});

test('the mistake that the reference shows', async () => {
  const { run } = await onStore({ 'platform.yaml': EXAMPLE.replace('redirectUris', 'redirectUri') });
  expect((await run('plan platform.yaml', { WIKI_SECRET: SECRET })).stderr).toBe(codeBlocks(PAGE, 'text')[0]);
});

test('the JSON Schema accepts the documented files, and not a misspelt key or a secret in the file', async () => {
  // Fastify is here for its JSON Schema validator.
  const app = fastify({
    ajv: { customOptions: { removeAdditional: false, coerceTypes: false, allowUnionTypes: true } },
  });
  app.post(
    '/',
    { schema: { body: JSON.parse(readFileSync(join(REPO_ROOT, 'docs/set-up.schema.json'), 'utf8')) } },
    () => '',
  );
  const isValid = async (text) =>
    (await app.inject({ method: 'POST', url: '/', body: parse(text) })).statusCode === 200;
  const good = [
    EXAMPLE,
    codeBlocks('docs/guides/set-up-in-git.md', 'yaml')[0],
    'x-a: b\ngroups: { ops: , b: { members: [007] } }',
  ];
  const bad = [EXAMPLE.replace('redirectUris', 'redirectUri'), EXAMPLE.replace('{ env: WIKI_SECRET }', SECRET)];
  expect(await Promise.all([...good, ...bad].map(isValid))).toEqual([true, true, true, false, false]);
});

describe('GATEHOUSE_CONFIG', () => {
  test('is applied after the first administrator is made', async () => {
    const server = await ownServer({
      config: await folderOf({ 'a.yaml': 'name: a\ngroups: { ops: { manager: apollo } }' }),
    });
    expect(await (await server.admin()).data('{ group(name: "ops") { manager } }')).toEqual({
      group: { manager: 'apollo' },
    });
  });

  test('is read by the doctor', async () => {
    const { run } = await onStore({ 'a.yaml': 'name: a\ngruops:' });
    const { stdout } = await run('doctor', { GATEHOUSE_CONFIG: 'a.yaml' });
    expect(stdout).toContain('FAIL config: a.yaml:2: Unknown key "gruops". Did you mean "groups"?');
  });

  test('is compared with the store by the doctor, which changes nothing', async () => {
    const { cwd, run } = await onStore({ 'a.yaml': 'name: a\ngroups: { ops: }' });
    const doctor = () => run('doctor', { GATEHOUSE_CONFIG: 'a.yaml' });
    expect((await doctor()).stdout).toContain('ok   config: a.yaml can be read');
    await run('apply a.yaml');
    expect((await doctor()).stdout).toContain('ok   config: a.yaml is in force');
    writeFiles(cwd, { 'a.yaml': 'name: a\ngroups: { dev: }' });
    expect(await doctor()).toMatchObject({ code: 0, stdout: expect.stringContaining('warn config: a.yaml differs') });
    expect((await run('export')).stdout).not.toContain('dev');
    writeFiles(cwd, { 'a.yaml': 'name: a\ngroups: { ops: { members: [ann] } }' });
    expect(await doctor()).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/FAIL config: a.yaml does not fit the store.*a.yaml:2: There is no user "ann"/s),
    });
  });

  test('that a leaver has made wrong is logged and not applied, and stops no start', async () => {
    const server = await ownServer();
    await Promise.all(['ann', 'bob'].map((name) => server.newUser(name)));
    const admin = await server.admin();
    const file =
      'name: a\nportals: { wiki: }\ngrants: [{ to: { user: ann }, portal: wiki }]\nexpect: [{ user: ann, can: _enter, portal: wiki }]';
    const config = await folderOf({ 'a.yaml': file });
    const error = jest.fn();
    const logger = { info() {}, warn() {}, error };
    const start = () =>
      applyConfigAt(
        config,
        { useCases: server.useCases, deps: Object.create(server.deps, { logger: { value: logger } }) },
        {},
      );
    await start();
    writeFiles(config, { 'b.yaml': 'groups: { ops: }' });
    await admin.data('mutation { setUserEnabled(userId: "ann", enabled: false) { userId } }');
    await start();
    await admin.data('mutation { ann: deleteUser(userId: "ann") bob: deleteUser(userId: "bob") }');
    await start();
    expect(error.mock.calls.map(([, message]) => message)).toEqual([
      expect.stringMatching(/not applied.*An expectation fails.*a.yaml:4/s),
      expect.stringMatching(/not applied.*a.yaml:3: There is no user "ann"/s),
    ]);
    expect(await admin.data('{ group(name: "ops") { name } }')).toEqual({ group: null });
    writeFiles(config, { 'b.yaml': 'gruops:' });
    await expect(start()).rejects.toThrow('Unknown key');
  });

  test('with a mistake stops the start on a new store', async () => {
    const config = await folderOf({ 'a.yaml': 'name: a\ngroups: { ops: { members: [nobody] } }' });
    await expect(ownServer({ config })).rejects.toThrow(/^GATEHOUSE_CONFIG: .*\n.*a.yaml:2: .*nobody/);
  });
});

test("the README's file has the plan that it shows", async () => {
  const { run } = await onServer({ 'platform.yaml': codeBlocks('README.md', 'yaml')[0] });
  const { stdout } = await run('plan platform.yaml');
  expect(stdout.trim()).toBe(codeBlocks('README.md', 'text')[0].trim());
});
