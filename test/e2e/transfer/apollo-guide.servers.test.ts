// The guides' own SQL and commands, on a MySQL that is as it was installed, and on MariaDB.
import { execFile, spawn } from 'node:child_process';
import { copyFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { makeCertificates } from '../../support/certificates.ts';
import { BIN, runCli, spawnCli } from '../../support/cli.ts';
import { openTestCore } from '../../support/core.ts';
import { codeBlocks } from '../../support/docs.ts';
import { eventually } from '../../support/eventually.ts';
import { atEnd, ownFolder } from '../../support/running.ts';
import { MYSQL_BIN, startMariaDb, startMysql } from './mariadb.js';
import { runningPortal } from './running-portal.ts';

const GUIDE = 'docs/guides/apollo-on-gatehouse.md';
const run = promisify(execFile);
const until = (check) => eventually(async () => (await check()) ?? true, 60_000);

const servers: any = {};
beforeAll(async () => {
  servers.MySQL = await startMysql();
  servers.MariaDB = await startMariaDb();
}, 300_000);
afterAll(() => Promise.all(Object.values<any>(servers).map((server) => server.stop())));

/** Ann owns shop, and the guide's database user has been made, and has never logged in. */
async function setUp(name) {
  const server = servers[name];
  const portal = await runningPortal(server, 2, name === 'MySQL' ? { collation: 'utf8mb4_0900_ai_ci' } : {});
  await portal.user('ann');
  await portal.createApp('shop', 'ann');
  const cwd = await ownFolder();
  const own = (text) =>
    text.replaceAll('ApolloPortalDB', portal.database).replace(/db.example.com(:3306)?/, `127.0.0.1:${server.port}`);
  const client = name === 'MySQL' ? `${MYSQL_BIN}/mysql` : 'mariadb';
  const sql = (text) => run(client, ['--no-defaults', '-uroot', '-S', server.socket, '-e', own(text), portal.database]);
  await sql(`DROP USER IF EXISTS gatehouse; ${codeBlocks(GUIDE, 'sql')[0]}`);
  if (name === 'MySQL')
    for (const file of ['ca.pem', 'public_key.pem']) await copyFile(join(server.folder, file), join(cwd, file));
  const urlWith = (end) => server.url(portal.database, 'gatehouse') + end;
  const importWith = (end, env = {}) =>
    runCli(['import', 'apollo', urlWith(end), '--dry-run'], { cwd, env: { MYSQL_PWD: 'the password', ...env } });
  return { server, portal, cwd, own, sql, urlWith, importWith };
}

test.each(['MySQL', 'MariaDB'])(
  'on %s, the guide leads from the import, through a restart under the watch, and back',
  async (name) => {
    const { server, portal, cwd, own, sql } = await setUp(name);
    const store = `sqlite:${cwd}/gatehouse.db`;
    const core = await openTestCore({ store });
    atEnd(core.close);
    await writeFile(join(cwd, 'gatehouse'), `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n`, { mode: 0o755 });
    const env = { PATH: `${cwd}:${process.env.PATH}`, GATEHOUSE_STORE: store };
    const forServer = (text) => own(name === 'MySQL' ? text : text.replace(/\?ssl[^']*/, ''));
    const [dryRun] = codeBlocks('docs/guides/moving-from-apollo.md', 'sh');
    const dry = await run('sh', ['-ec', forServer(dryRun).replace('reader@', 'gatehouse@')], { cwd, env });
    expect(dry.stdout).toContain('Dry run');

    await sql('FLUSH PRIVILEGES');
    const shell = spawn('sh', ['-ec', forServer(codeBlocks(GUIDE, 'sh').join(''))], { cwd, env, detached: true });
    atEnd(() => shell.exitCode === null && process.kill(-shell.pid, 'SIGKILL'));
    let output = '';
    for (const stream of [shell.stdout, shell.stderr]) stream.on('data', (chunk) => (output += chunk));
    await until(() => expect(output).toMatch(/Imported into.*Dry run.*Apollo follows the grants/s));
    await core.newUser('joiner');
    await core.shell.grantRole({ to: { user: 'joiner' }, role: 'Master', on: { app: 'shop' } });
    await until(async () => expect(await portal.picker()).toContain('joiner'));
    expect(await portal.rolesOf('joiner')).toEqual(['Master+shop']);

    await server.halt();
    await until(() => expect(output).toMatch(/^Stopped: Apollo's database/m));
    await core.shell.offboardUser({ userId: 'ann' });
    await server.start();
    await portal.give('joiner', 'ModifyNamespace+shop+application', { DataChange_CreatedBy: 'ann' });
    await until(async () => expect(await portal.picker()).toEqual(['apollo', 'joiner']));
    await until(async () => expect(await portal.rolesOf('joiner')).toEqual(['Master+shop']));
    expect(await portal.rolesOf('ann')).toEqual([]);

    process.kill(-shell.pid, 'SIGKILL');
    await until(() => expect(shell.signalCode).toBe('SIGKILL'));
    // As Apollo makes them at a first sign-in. The second has been given a password since.
    await portal.user('by-oidc', { Password: '{placeholder}x' }, ['ROLE_USER']);
    await portal.user('was-refused', {}, ['ROLE_USER']);
    await portal.user('locked', {}, []);
    const goingBack = codeBlocks(GUIDE, 'sql').slice(1).join('');
    await sql(goingBack + goingBack);
    const admitted = (await portal.sql('SELECT * FROM $.Authorities')).filter((it) => it.Authority === 'ROLE_user');
    expect(admitted.map((it) => it.Username).sort()).toEqual(['ann', 'apollo', 'by-oidc', 'joiner', 'was-refused']);
    expect(await portal.rolesOf('joiner')).toEqual([]);
  },
  240_000,
);

test("MySQL's key is not asked for unless the URL allows it, and each remedy that an error names works", async () => {
  const { server, sql, importWith } = await setUp('MySQL');
  const remedies = new Set(['?allowPublicKeyRetrieval=true']);
  for (const end of ['', '?ssl=true']) {
    const { code, stderr } = await importWith(end);
    expect([end, code, stderr]).toEqual([end, 1, expect.stringContaining('?sslMode=VERIFY_CA')]);
    for (const [remedy] of stderr.matchAll(/\?\S*\w/g)) remedies.add(remedy.replace('PATH', server.socket));
  }
  expect(remedies.size).toBe(4);
  for (const remedy of remedies) {
    // This empties MySQL's cache of logins, as a restart does.
    await sql('FLUSH PRIVILEGES');
    expect([remedy, await importWith(remedy)]).toMatchObject([remedy, { code: 0, stderr: '' }]);
  }
}, 120_000);

test('a watch that MySQL refuses says Stopped, and goes on once it is let in', async () => {
  const { sql, urlWith, cwd } = await setUp('MySQL');
  await sql('ALTER USER gatehouse ACCOUNT LOCK');
  const args = ['sync', 'apollo', urlWith('?sslMode=VERIFY_CA&sslCa=ca.pem'), '--watch', '--json'];
  const watch = spawnCli(args, { cwd, env: { MYSQL_PWD: 'the password' } });
  atEnd(() => watch.child.kill('SIGKILL'));
  await until(() => expect(watch.output.stderr).toMatch(/^Stopped: .*locked/m));
  await sql('ALTER USER gatehouse ACCOUNT UNLOCK');
  await until(() => expect(JSON.parse(watch.output.stdout.split('\n')[0])).toMatchObject({ applied: true }));
}, 120_000);

test('a certificate must come from the authority, and name the IP address and not localhost', async () => {
  const { server, sql, cwd, importWith } = await setUp('MySQL');
  const serve = async (name) => {
    const folder = await ownFolder();
    await makeCertificates(folder, name);
    await sql(`SET GLOBAL ssl_ca = '${folder}/ca.pem', GLOBAL ssl_cert = '${folder}/server.pem',
      GLOBAL ssl_key = '${folder}/server.key'; ALTER INSTANCE RELOAD TLS`);
    return `${folder}/ca.pem`;
  };
  atEnd(() =>
    server.sql(`SET GLOBAL ssl_ca = 'ca.pem', GLOBAL ssl_cert = 'server-cert.pem', GLOBAL ssl_key = 'server-key.pem';
      ALTER INSTANCE RELOAD TLS`),
  );
  const refusal = (text) => ({ code: 1, stderr: expect.stringMatching(text) });
  let NODE_EXTRA_CA_CERTS = await serve('DNS:localhost');
  for (const end of ['?ssl=true', '?sslMode=VERIFY_CA', `?sslCa=${NODE_EXTRA_CA_CERTS}`])
    expect([end, await importWith(end, { NODE_EXTRA_CA_CERTS })]).toMatchObject([end, refusal(/127.0.0.1 is not in/)]);
  expect(await importWith('?sslMode=VERIFY_CA&sslCa=ca.pem')).toMatchObject(refusal(/certificate/));
  NODE_EXTRA_CA_CERTS = await serve('IP:127.0.0.1');
  expect(await importWith('?ssl=true', { NODE_EXTRA_CA_CERTS })).toMatchObject({ code: 0 });
  expect(await importWith(`?ssl=true&sslCa=${NODE_EXTRA_CA_CERTS}`)).toMatchObject({ code: 0 });
  expect(await importWith(`?sslCa=${cwd}/none.pem`)).toMatchObject(refusal(/none.pem.*sslCa.*ENOENT/));
  expect(await importWith('?sslCa=public_key.pem')).toMatchObject(refusal(/not of the right kind/));
}, 120_000);
