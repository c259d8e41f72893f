import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { forThisTest } from '../../support/for-this-test.ts';
import { startGatehouse } from '../../support/gatehouse.ts';
import { answering, startLocalServer } from '../../support/local-server.ts';
import { tempFolder } from '../../support/processes.ts';

async function startPrivateServer(address) {
  const folder = await tempFolder();
  forThisTest({ close: folder.remove });
  const [keyFile, caFile] = [join(folder.path, 'key.pem'), join(folder.path, 'ca.pem')];
  const request = `req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:${address}`;
  execFileSync('openssl', [...request.split(' '), '-keyout', keyFile, '-out', caFile], { stdio: 'pipe' });
  const server = forThisTest(await startLocalServer(null, { key: readFileSync(keyFile), cert: readFileSync(caFile) }));
  const { url } = server;
  const metadata = { issuer: url, jwks_uri: `${url}/jwks`, authorization_endpoint: `${url}/auth` };
  server.handle = answering(200, JSON.stringify(metadata), { 'content-type': 'application/json' });
  return { url, caFile };
}

describe.each([
  ['oidc', '/oauth2/authorization/oidc'],
  ['cas', '/signin/cas'],
])('%s', (profile, start) => {
  async function attempt(url, caFile?) {
    const settings = { casUrl: url, oidcIssuer: url, oidcClientId: 'x', oidcClientSecret: 'y' };
    const gatehouse = forThisTest(await startGatehouse({ profile, ...settings, [`${profile}CaFile`]: caFile }));
    const [{ message }] = await gatehouse.get.sources()[0].diagnose(undefined);
    return [(await gatehouse.client().request(start)).status, message];
  }

  test('trusts a private CA only when told to', async () => {
    const { url, caFile } = await startPrivateServer('127.0.0.1');
    expect(await attempt(url)).toEqual([503, expect.stringContaining('CA_FILE')]);
    expect((await attempt(url, caFile))[0]).toBe(302);
  });

  test("refuses that CA's certificate for another host", async () => {
    const { url, caFile } = await startPrivateServer('127.0.0.2');
    expect(await attempt(url, caFile)).toEqual([503, expect.stringContaining('does not match')]);
  });
});
