import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { serveCli } from '../../support/cli.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { environmentOf, startGatehouse } from '../../support/gatehouse.ts';
import { answering, startLocalServer } from '../../support/local-server.ts';
import { freePort, startServer, tempFolder } from '../../support/processes.ts';
import { ownFolder } from '../../support/running.ts';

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

/** tinyproxy, which asks for a password. */
async function startProxy() {
  const [port, conf] = [await freePort(), join(await ownFolder(), 'tinyproxy.conf')];
  writeFileSync(conf, `Port ${port}\nListen 127.0.0.1\nBasicAuth ann hunter2\nTimeout 60\n`);
  const proxy = await startServer('tinyproxy', ['-d', '-c', conf], port);
  forThisTest({ close: () => proxy.stop('SIGKILL') });
  return { url: `http://ann:hunter2@127.0.0.1:${port}`, stop: () => proxy.stop('SIGKILL') };
}

describe.each([
  ['oidc', '/oauth2/authorization/oidc'],
  ['cas', '/signin/cas'],
])('%s', (profile, start) => {
  const settingsFor = (url) => ({ casUrl: url, oidcIssuer: url, oidcClientId: 'x', oidcClientSecret: 'y' });

  async function attempt(url, caFile?, more = {}) {
    const settings = { ...settingsFor(url), ...more };
    const gatehouse = forThisTest(await startGatehouse({ profile, ...settings, [`${profile}CaFile`]: caFile }));
    const [{ message }] = await gatehouse.deps.sources[0].diagnose(undefined);
    return [(await gatehouse.client().request(start)).status, message];
  }

  test('trusts a private CA only when told to', async () => {
    const { url, caFile } = await startPrivateServer('127.0.0.1');
    expect(await attempt(url)).toEqual([503, expect.stringContaining('CA_FILE')]);
    expect((await attempt(url, caFile))[0]).toBe(302);
  });

  test('goes through a proxy, still verifies the server, and never shows its password', async () => {
    const [{ url, caFile }, proxy] = [await startPrivateServer('127.0.0.1'), await startProxy()];
    const through = (outboundProxy, ca = caFile) => attempt(url, ca, { outboundProxy });
    expect((await through(proxy.url))[0]).toBe(302);
    expect(await through(proxy.url, '')).toEqual([503, expect.stringContaining('CA_FILE')]);
    const [status, message] = await through(proxy.url.replace('hunter2', 'hunter3'));
    expect([status, message]).toEqual([
      503,
      expect.stringMatching(/\(40[17]\).*through the proxy http:..127.0.0.1:\d+\.$/),
    ]);
  });

  test('gives up on a proxy that never opens the tunnel', async () => {
    const { url, caFile } = await startPrivateServer('127.0.0.1');
    const silent = createServer((socket) => socket.resume().on('error', () => {})).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    forThisTest({ close: () => silent.close() });
    const more = { outboundProxy: `http://127.0.0.1:${silent.address().port}`, [`${profile}Timeout`]: '1s' };
    expect(await attempt(url, caFile, more)).toEqual([503, expect.stringContaining('does not answer within 1s')]);
  });

  test('goes by HTTPS_PROXY and NO_PROXY only when told to', async () => {
    const [{ url, caFile }, proxy] = [await startPrivateServer('127.0.0.1'), await startProxy()];
    const statusWith = async (settings, variables = {}) => {
      const own = environmentOf({
        profile,
        store: 'memory:',
        ...settingsFor(url),
        [`${profile}CaFile`]: caFile,
        ...settings,
      });
      const proxies = { https_proxy: '', no_proxy: '', NO_PROXY: '', HTTPS_PROXY: proxy.url.replace('http://', '') };
      const server = await serveCli({ env: { ...own, ...proxies, ...variables } });
      return (await fetch(server.url + start, { redirect: 'manual' }).finally(server.stop)).status;
    };
    const byEnvironment = { outboundProxy: 'env' };
    expect(await statusWith(byEnvironment)).toBe(302);
    await proxy.stop();
    expect(await statusWith(byEnvironment)).toBe(503);
    expect([await statusWith({}), await statusWith(byEnvironment, { NO_PROXY: '127.0.0.1' })]).toEqual([302, 302]);
  });

  test("refuses that CA's certificate for another host", async () => {
    const { url, caFile } = await startPrivateServer('127.0.0.2');
    expect(await attempt(url, caFile)).toEqual([503, expect.stringContaining('does not match')]);
  });
});
