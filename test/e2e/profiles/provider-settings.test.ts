import { OutsideHttp } from '../../../adapters/sources/outside-http.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { startGatehouse } from '../../support/gatehouse.ts';
import { answering, startLocalServer } from '../../support/local-server.ts';
import { freePort, REPO_ROOT } from '../../support/processes.ts';

const CAS = { profile: 'cas', casUrl: 'https://sso.example/cas' };

test.each([
  [{ profile: 'oidc', oidcClientId: 'x' }, 'needs GATEHOUSE_OIDC_ISSUER and GATEHOUSE_OIDC_CLIENT_SECRET'],
  [{ profile: 'cas' }, 'needs GATEHOUSE_CAS_URL'],
  [{ oidcIssuer: 'http://sso.example' }, 'GATEHOUSE_OIDC_ISSUER must be an https:// URL'],
  [{ oidcIssuer: 'https://sso.example/.well-known/openid-configuration' }, 'must be the issuer itself'],
  [{ casUrl: 'http://127.0.0.1.sso.example' }, 'GATEHOUSE_CAS_URL must be an https:// URL'],
  [{ casDirectoryUrl: 'http://staff.example' }, 'GATEHOUSE_CAS_DIRECTORY_URL must be an https:// URL'],
  [{ oidcAllowedGroups: ' , ' }, 'GATEHOUSE_OIDC_ALLOWED_GROUPS must name at least one group'],
  [{ ...CAS, casCaFile: `${REPO_ROOT}package.json` }, /GATEHOUSE_CAS_CA_FILE: .* holds no PEM certificate/],
  [{ ...CAS, casCaFile: `${REPO_ROOT}none.pem` }, /GATEHOUSE_CAS_CA_FILE: .* does not exist/],
])('%j stops the start', async (settings, message) => {
  await expect(startGatehouse(settings)).rejects.toThrow(message);
});

test('neither the start nor the sign-in page calls a provider', async () => {
  let calls = 0;
  const { url } = forThisTest(await startLocalServer(() => calls++));
  const settings = { profile: 'oidc,cas', casUrl: url, oidcIssuer: url, oidcClientId: 'x', oidcClientSecret: 'y' };
  const gatehouse = forThisTest(await startGatehouse({ ...settings, casLabel: '<Campus>' }));
  const page = await (await gatehouse.client().request('/signin?lang=zh-CN')).text();
  expect(page.match(/使用 .* 登录/g).join()).toMatch(/OpenID Connect.*&#60;Campus&#62;/);
  expect(page).not.toContain('id="password"');
  expect(calls).toBe(0);
});

describe('an outside call', () => {
  const call = (url, timeoutMs = 30_000) =>
    forThisTest(new OutsideHttp({ title: 'It', timeoutMs, ca: undefined })).fetch(url);
  const outage = (detail) => ({ code: 'UNAVAILABLE', cause: { message: expect.stringContaining(detail) } });

  test.each([
    ['no answer', () => {}, 200, 'does not answer within 0.2s'],
    ['a body that never ends', (_, response) => response.write('a'), 200, 'does not answer within 0.2s'],
    ['a huge body', answering(200, 'a'.repeat(3 << 20)), undefined, 'more than 2 MB'],
    ['429', answering(429), undefined, 'answers 429'],
  ])('gives up on %s', async (_, handle, timeoutMs, detail) => {
    const { url } = forThisTest(await startLocalServer(handle));
    await expect(call(url, timeoutMs)).rejects.toMatchObject(outage(detail));
  });

  test('follows no redirect, and keeps the query out of its errors', async () => {
    const { url } = forThisTest(await startLocalServer(answering(302, '', { location: '/again' })));
    expect((await call(url)).status).toBe(302);
    const closed = `http://127.0.0.1:${await freePort()}/validate`;
    await expect(call(`${closed}?ticket=ST-1`)).rejects.toMatchObject(outage(`${closed} refuses the connection.`));
  });
});
