import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'dotenv';
import { settingsFromEnvironment } from '../../../adapters/container/settings/environment.ts';
import { codeBlocks } from '../../support/docs.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { startGatehouse } from '../../support/gatehouse.ts';
import { answering, formOf, startLocalServer } from '../../support/local-server.ts';
import { freePort, REPO_ROOT, startServer, tempFolder } from '../../support/processes.ts';
import { noticeOn, Visitor } from '../../support/visitor.ts';

function acmeId() {
  let issuedFor;
  return async (request, response) => {
    if (request.method === 'GET') {
      issuedFor = new URL(request.url, 'http://acme').searchParams.get('callback');
      return response.writeHead(302, { location: `${issuedFor}&ticket=T-1` }).end();
    }
    const { ticket, callback } = await formOf(request);
    if (ticket !== 'T-1' || callback !== issuedFor) return response.writeHead(404).end();
    response.end(JSON.stringify({ number: 7, login: 'ada', name: 'Ada', teams: ['ops'] }));
  };
}

test('the source in docs/integrations/custom-source.md runs as printed', async () => {
  const folder = await tempFolder();
  forThisTest({ close: folder.remove });
  await mkdir(join(folder.path, 'node_modules'));
  await symlink(REPO_ROOT, join(folder.path, 'node_modules/gatehouse'));
  await writeFile(join(folder.path, 'main.mjs'), codeBlocks('docs/integrations/custom-source.md', 'js')[0]);
  const [sso, port] = [forThisTest(await startLocalServer(acmeId())), await freePort()];
  const env = { SSO_URL: sso.url, PORT: `${port}` };
  forThisTest({ close: (await startServer(process.execPath, ['main.mjs'], port, { cwd: folder.path, env })).stop });

  const gatehouse = { url: `http://127.0.0.1:${port}` };
  const visitor = new Visitor();
  const [, start] = /href="([^"]+)">Sign in with Acme ID/.exec((await visitor.go(`${gatehouse.url}/user`)).text);
  const departure = () => visitor.go(start, { stopAt: '/callback' });
  expect(noticeOn(await visitor.go((await departure()).url.replace('T-1', 'T-2')))).toContain(
    'does not know this ticket',
  );
  expect((await visitor.go(start)).url).toBe(`${gatehouse.url}/user`);
  expect(await visitor.me(gatehouse)).toMatchObject({ userId: 'ada', source: 'acme', groups: ['acme:ops'] });

  const { url } = await departure();
  sso.handle = answering(500);
  expect((await visitor.go(url)).status).toBe(503);
});

test('the mutations in docs/reference/profiles.md are accepted', async () => {
  const settings = { oidcIssuer: 'https://id.example', oidcClientId: 'x', oidcClientSecret: 'y' };
  const gatehouse = forThisTest(await startGatehouse({ profile: 'oidc,auth', ...settings }));
  await gatehouse.newUser('ada');
  const [move, grant] = codeBlocks('docs/reference/profiles.md', 'graphql');
  const admin = await gatehouse.admin();
  expect(await admin.data(move)).toEqual({ moveUser: { userId: 'ada', source: 'oidc' } });
  expect(await admin.data(grant)).toEqual({ grantRole: { id: expect.any(String) } });
});

test.each([
  ['oidc', '/oauth2/authorization/oidc">Sign in with Example ID'],
  ['cas', '/signin/cas">Sign in with Example SSO'],
])('the settings in docs/integrations/%s.md start a server with the button', async (profile, button) => {
  const variables = parse(codeBlocks(`docs/integrations/${profile}.md`, 'sh').join('\n'));
  const gatehouse = forThisTest(await startGatehouse(settingsFromEnvironment(variables, '')));
  expect(await (await gatehouse.client().request('/signin')).text()).toContain(`https://gate.example.com${button}`);
});
