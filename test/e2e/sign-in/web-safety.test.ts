import { basic, Client } from '../../support/client.ts';
import { ADMIN_PASSWORD, startGatehouse } from '../../support/gatehouse.ts';
import { rawRequest } from '../../support/raw-http.js';
import { ownServer } from '../../support/running.ts';

const ADMIN = { username: 'apollo', password: ADMIN_PASSWORD };
const signIn = (client, fields = {}) => client.request('/signin', { form: { ...ADMIN, ...fields } });
const locationOf = async (response) => (await response).headers.get('location');

let server;
beforeAll(async () => {
  server = await startGatehouse();
});
afterAll(() => server.close());

describe('after sign-in', () => {
  test('one returns to the page first asked for, past a wrong password, and only once', async () => {
    const client = server.client();
    await client.request('/users?keyword=%E5%BC%A0');
    await signIn(client, { password: 'wrong' });
    expect(await locationOf(signIn(client))).toBe('/users?keyword=%E5%BC%A0');
    expect(await locationOf(signIn(client))).toBe('/');
  });

  test('a page’s own requests do not displace it', async () => {
    const client = server.client();
    await client.request('/users/ann');
    await client.request('/favicon.ico');
    for (const kind of ['empty', 'iframe', 'image'])
      await client.request('/user', { headers: { 'sec-fetch-dest': kind } });
    expect(await locationOf(signIn(client))).toBe('/users/ann');
  });

  test.each([
    'https://evil.example/',
    '//evil.example',
    '/\\evil.example',
    '/\t/evil.example',
    '/.//evil.example',
    '/a/..//evil.example',
    '\\\\evil.example',
    'http:evil.example',
    'javascript:alert(1)',
    'OWN@evil.example/',
    'OWN.evil.example/',
    'OWN//evil.example',
    '/a\r\nSet-Cookie: planted=1',
  ])('%j leads to no other origin, by field or by cookie', async (target) => {
    const rd = target.replace('OWN', server.url);
    const withCookie = server.client({ cookie: `GATEHOUSE_RETURN=${encodeURIComponent(rd)}` });
    for (const response of [await signIn(server.client(), { rd }), await signIn(withCookie)]) {
      expect(response.status).toBe(302);
      expect(new URL(response.headers.get('location'), server.url).origin).toBe(server.url);
    }
  });

  test('a forged Host changes no redirect', async () => {
    const headers = { host: 'evil.example', 'content-type': 'application/x-www-form-urlencoded' };
    const body = new URLSearchParams({ ...ADMIN, rd: 'http://evil.example/' }).toString();
    expect((await rawRequest(server.url, '/signin', { method: 'POST', headers, body })).headers.location).toBe('/');
  });
});

describe('writes from a browser', () => {
  test.each([
    { origin: 'https://evil.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
  ])('with %j are refused', async (headers) => {
    const admin = await server.admin();
    const responses = await Promise.all([
      admin.request('/signin', { headers, form: ADMIN }),
      admin.request('/logout', { headers, method: 'POST' }),
      admin.request('/users', { headers, form: { username: 'eve', password: ADMIN_PASSWORD } }),
      admin.request('/graphql', { headers, form: { query: 'mutation { signOut { redirectTo } }' } }),
    ]);
    expect(responses.map(({ status }) => status)).toEqual([403, 403, 403, 403]);
  });

  test('from the own origin pass', async () => {
    expect(await locationOf(signIn(server.client({ origin: server.url, 'sec-fetch-site': 'same-origin' })))).toBe('/');
  });

  test('a link from another site neither mutates nor signs out, and its page can read nothing', async () => {
    const admin = await server.admin();
    const headers = { 'sec-fetch-site': 'cross-site', origin: 'https://evil.example' };
    const response = await admin.request('/graphql?query=mutation{signOut{redirectTo}}', { headers });
    expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([405, null]);
    await admin.request('/logout', { headers });
    expect((await admin.request('/user')).status).toBe(200);
  });
});

describe('behind a proxy', () => {
  test.each([
    ['strips', ''],
    ['keeps', '/gate'],
  ])('that ends TLS and %s the prefix, redirects and cookies are the public ones', async (_, prefix) => {
    const { url } = await ownServer({ publicUrl: 'https://sso.example.com/gate/' });
    const client = new Client(url + prefix, { origin: 'https://sso.example.com' });
    expect(await locationOf(client.request('/users?keyword=a'))).toBe('/gate/signin');
    const links = [...(await (await client.request('/signin')).text()).matchAll(/(?:href|src|action)="([^"]*)"/g)];
    expect(new Set(links.map(([, link]) => link.slice(0, 6)))).toEqual(new Set(['/gate/']));
    expect(await locationOf(signIn(client, { password: 'wrong' }))).toBe('/gate/signin?#/error');
    const response = await signIn(client);
    expect(response.headers.get('location')).toBe('/gate/users?keyword=a');
    expect(response.headers.getSetCookie()[0]).toMatch(/^SESSION=.*; Path=\/gate; HttpOnly; Secure; SameSite=Lax$/);
    expect(await (await client.request('/prefix-path')).text()).toBe('/gate');
    expect(await locationOf(client.request('/sso_heartbeat'))).toBe('/gate/default_sso_heartbeat.html');
    expect((await client.data('mutation { signOut { redirectTo } }')).signOut.redirectTo).toBe('/gate/signin?#/logout');
    expect(await locationOf(client.request('/logout'))).toBe('/gate/signin?#/logout');
    expect((await signIn(new Client(url + prefix, { origin: 'http://sso.example.com' }))).status).toBe(403);
  });

  test.each([
    ['loopback', true, '198.51.100.7'],
    ['192.0.2.1', false, '127.0.0.1'],
  ])('with trusted proxies %s, X-Forwarded-* is believed: %s', async (trustedProxies, isSecure, address) => {
    const own = await ownServer({ trustedProxies });
    const client = own.client({ 'x-forwarded-proto': 'https', 'x-forwarded-for': '203.0.113.9, 198.51.100.7' });
    expect((await signIn(client)).headers.get('set-cookie').includes('Secure')).toBe(isSecure);
    expect((await client.data('{ sessions { items { address } } }')).sessions.items).toEqual([{ address }]);
  });
});

test('form, Basic and GraphQL share one count of failures, which a forged address does not escape', async () => {
  const own = await ownServer();
  const query = 'mutation($password: String!) { signIn(username: "apollo", password: $password) { userId } }';
  const ways = [
    (client, password) => signIn(client, { password }),
    (client, password) => client.request('/user', { headers: { authorization: basic('apollo', password) } }),
    (client, password) => client.request('/graphql', { json: { query, variables: { password } } }),
  ];
  for (let i = 0; i < 10; i++) {
    const response = await ways[i % 3](own.client({ 'x-forwarded-for': `203.0.113.${i}` }), 'wrong');
    expect(response.headers.get('retry-after')).toBeNull();
  }
  const [form, byBasic, graphql] = await Promise.all(ways.map((attempt) => attempt(own.client(), ADMIN_PASSWORD)));
  expect([form.status, byBasic.status, (await graphql.json()).errors[0].extensions.code]).toEqual([
    429,
    429,
    'RATE_LIMITED',
  ]);
  for (const { headers } of [form, byBasic, graphql]) expect(Number(headers.get('retry-after'))).toBeGreaterThan(0);
});

describe('the default profile', () => {
  test('makes everyone the super admin apollo, and has no user writes', async () => {
    const client = (await ownServer({ profile: 'default' })).client();
    expect(
      await client.data(
        '{ me { userId isSuperAdmin } searchUsers { items { userId } } can(permission: "AssignRole", on: {}) }',
      ),
    ).toEqual({
      me: { userId: 'apollo', isSuperAdmin: true },
      searchUsers: { items: [{ userId: 'apollo' }] },
      can: true,
    });
    for (const write of [
      'createOrUpdateUser(input: { username: "ann", password: "a key to the gate" }) { userId }',
      'setUserEnabled(userId: "apollo", enabled: false) { userId }',
      'deleteUser(userId: "apollo")',
      'changePassword(currentPassword: "a", newPassword: "b")',
      'grantAuthority(userId: "apollo", authority: "a") { userId }',
      'revokeAuthority(userId: "apollo", authority: "a") { userId }',
      'signIn(username: "apollo", password: "a") { userId }',
    ]) {
      expect([write, (await client.graphql(`mutation { ${write} }`)).code]).toEqual([write, 'UNSUPPORTED']);
    }
    expect((await client.request('/users', { json: ADMIN })).status).toBe(400);
    for (const path of ['/signin', '/logout']) expect(await locationOf(client.request(path))).toBe('/');
    expect(await locationOf(client.request('/sso_heartbeat'))).toBe('/default_sso_heartbeat.html');
  });

  test('serves only direct loopback requests', async () => {
    const { url } = await ownServer({ profile: 'default', trustedProxies: 'loopback' });
    const statusWith = async (headers) => (await rawRequest(url, '/user', { headers })).status;
    expect(await statusWith({ host: 'localhost:8070' })).toBe(200);
    const indirect = [
      { 'x-forwarded-for': '127.0.0.1' },
      { forwarded: 'for=a' },
      { via: '1.1 a' },
      { host: 'rebound.example' },
    ];
    expect(await Promise.all(indirect.map(statusWith))).toEqual([403, 403, 403, 403]);
  });
});
