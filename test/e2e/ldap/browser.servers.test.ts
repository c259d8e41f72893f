import { copyFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { launchBrowser, submitSignIn } from '../../support/browser.ts';
import { runCli, serveCli } from '../../support/cli.ts';
import { Client } from '../../support/client.ts';
import { codeBlocks } from '../../support/docs.ts';
import { mayView } from '../../support/ldap-gatehouse.ts';
import { tempFolder } from '../../support/processes.ts';
import { group, LDAP_PASSWORD, person, READER_PASSWORD, startSlapd } from '../../support/slapd.ts';

const [alice, bob, carol] = [
  person('alice', { cn: 'Alice Liddell', mail: 'alice@example.com' }),
  person('bob'),
  person('carol'),
];

let slapd;
let folder;
let server;
let browser;

// The example of docs/integrations/ldap.md, with nothing changed but the servers' addresses.
beforeAll(async () => {
  const entries = [alice, bob, carol, group('Staff', [alice, bob, carol]), group('Developers', [bob])];
  slapd = await startSlapd({ tls: true, entries });
  folder = await tempFolder();
  const [example] = codeBlocks('docs/integrations/ldap.md', 'ini');
  await writeFile(join(folder.path, '.env'), example.replace(/ldaps:\/\/[\w.]+/g, slapd.tlsUrl));
  await writeFile(join(folder.path, 'ldap-password.txt'), `${READER_PASSWORD}\n`);
  await copyFile(slapd.caFile, join(folder.path, 'company-ca.pem'));
  server = await serveCli({ cwd: folder.path });
  browser = await launchBrowser();
}, 120_000);

afterAll(async () => {
  await browser?.close();
  await server?.stop();
  await slapd?.stop();
  await folder?.remove();
});

test('the example passes the doctor, and its grant reaches the members of a group', async () => {
  const { code, stdout } = await runCli(['doctor', 'alice'], { cwd: folder.path });
  const comparable = (text: string) => text.replace(/ldaps:\/\/\S+|entryuuid:[\w-]+/g, '…').split('\n');
  const [shown] = codeBlocks('docs/integrations/ldap.md', 'text');
  expect(comparable(stdout)).toEqual(comparable(shown));
  expect(code).toBe(0);
  const signIn = (name) => new Client(server.url).signIn(name, LDAP_PASSWORD);
  await (await signIn('alice')).data(codeBlocks('docs/integrations/ldap.md', 'graphql')[0]);
  expect([await mayView(await signIn('bob')), await mayView(await signIn('carol'))]).toEqual([true, false]);
});

test('Chromium signs in, beats and signs out; a beat after removal leads to the form', async () => {
  const page = await browser.newPage();
  const visit = async (path) => {
    await page.goto(server.url + path);
    return new URL(page.url()).pathname;
  };
  expect(await visit('/user')).toBe('/signin');
  await submitSignIn(page, 'carol', 'not the password');
  expect(page.url()).toContain('#/error');
  await submitSignIn(page, 'CAROL', LDAP_PASSWORD);
  expect(await page.innerText('body')).toContain('"userId":"carol"');
  expect(await visit('/sso_heartbeat')).toBe('/default_sso_heartbeat.html');
  await visit('/user/logout');
  expect(page.url()).toContain('/signin?#/logout');
  expect(await visit('/user')).toBe('/signin');

  await submitSignIn(page, 'carol', LDAP_PASSWORD);
  expect(await visit('/sso_heartbeat')).toBe('/default_sso_heartbeat.html');
  await slapd.remove(carol);
  await visit('/sso_heartbeat');
  expect(await visit('/user')).toBe('/signin');
  for (const secret of [LDAP_PASSWORD, READER_PASSWORD]) expect(server.output.stderr).not.toContain(secret);
});
