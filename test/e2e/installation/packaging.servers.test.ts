// It needs git, tar and the npm registry.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Client } from '../../support/client.ts';
import { freePort, REPO_ROOT, startServer, tempFolder } from '../../support/processes.ts';
import { atEnd } from '../../support/running.ts';

const LONG_MS = 15 * 60_000;

const CONSUMER = `import { createServer } from 'node:http';
import { createGatehouse, GatehouseError, type Ports, type User } from 'gatehouse';

const LogoutHandler: Ports['LogoutHandler'] = { logout: async () => ({ redirectTo: '/bye' }) };
const gatehouse = await createGatehouse({ store: 'memory:', overrides: { LogoutHandler }, settings: { sessionIdle: '1h' } });
createServer(gatehouse.handler);
createServer(async (request, response) => {
  const user: User | null = await gatehouse.getUser(request);
  response.end(user?.userId);
});
await gatehouse.close();
// @ts-expect-error: the types are real ones, so they know the settings.
const refusal = await createGatehouse({ settings: { sessionIdel: '1h' } }).catch((error: unknown) => error);
console.log(refusal instanceof GatehouseError && refusal.code);
`;

let folder;
let source;
// Without what `npm test` adds, which describes the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(GATEHOUSE_|NODE_ENV|npm_(package|lifecycle|config_(local_prefix|loglevel)))/.test(name),
  ),
);

const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 24 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });

/** A repository of the working tree as it is now, so that nothing is built in the checkout itself. */
async function snapshot(target) {
  const { stdout } = await run(REPO_ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of stdout.split('\0').filter((name) => name && existsSync(join(REPO_ROOT, name)))) {
    cpSync(join(REPO_ROOT, file), join(target, file));
  }
  await run(target, 'git', 'init');
  await run(target, 'git', 'add', '.');
  await run(target, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Snapshot');
}

/** Install scripts run as usual, but better-sqlite3's finds the checkout's addon as a prebuilt one and need not compile. */
async function offerBuiltAddon(target) {
  const addon = join(REPO_ROOT, 'node_modules/better-sqlite3');
  const { version } = JSON.parse(readFileSync(join(addon, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await run(addon, 'tar', '-czhf', join(target, name), 'build/Release/better_sqlite3.node');
  env.npm_config_better_sqlite3_local_prebuilds = target;
}

beforeAll(async () => {
  folder = await tempFolder();
  source = join(folder.path, 'source');
  await snapshot(source);
  await offerBuiltAddon(folder.path);
}, LONG_MS);
afterAll(() => folder.remove(), LONG_MS);

async function packed() {
  symlinkSync(join(REPO_ROOT, 'node_modules'), join(source, 'node_modules'));
  const { stdout } = await run(source, 'npm', 'pack', '--pack-destination', folder.path);
  return join(folder.path, stdout.trim().split('\n').at(-1));
}

test.each([
  ['tarball', packed],
  ['git-url', () => `git+file://${source}`],
])(
  'installed from a %s, it serves, imports and type-checks, with no engine warning',
  async (name, locate) => {
    const cwd = join(folder.path, name);
    mkdirSync(cwd);
    writeFileSync(
      join(cwd, 'package.json'),
      JSON.stringify({ type: 'module', allowScripts: { 'better-sqlite3': true } }),
    );
    const install = await run(
      cwd,
      'npm',
      'install',
      '--prefer-offline',
      '--no-audit',
      '--loglevel=warn',
      await locate(),
      '@types/node@20',
    );
    expect(install.stdout + install.stderr).not.toContain('EBADENGINE');

    const port = await freePort();
    const server = await startServer(join(cwd, 'node_modules/.bin/gatehouse'), ['serve', '--port', `${port}`], port, {
      cwd,
      env,
    });
    atEnd(server.stop);
    const admin = await new Client(`http://127.0.0.1:${port}`).signIn(
      'apollo',
      /Password: (\S+)/.exec(server.output())[1],
    );
    for (const path of ['/signin', '/']) {
      const page = await (await admin.request(path, { headers: { accept: 'text/html' } })).text();
      const assets = page.match(/\/assets\/[\w.-]+/g);
      for (const asset of assets) expect([asset, (await admin.request(asset)).status]).toEqual([asset, 200]);
    }
    expect((await admin.request('/graphql', { headers: { accept: 'text/html' } })).status).toBe(200);

    writeFileSync(join(cwd, 'consumer.ts'), CONSUMER);
    const strict = [
      '--strict',
      '--skipLibCheck',
      'false',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      '--types',
      'node',
    ];
    await run(cwd, join(REPO_ROOT, 'node_modules/.bin/tsc'), ...strict, 'consumer.ts');
    expect((await run(cwd, process.execPath, 'consumer.js')).stdout).toBe('BAD_USER_INPUT\n');
  },
  LONG_MS,
);
