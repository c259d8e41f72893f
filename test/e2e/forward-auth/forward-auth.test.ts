import { ADMIN_PASSWORD, startGatehouse } from '../../support/gatehouse.ts';

let server;
let admin;
let ann;
beforeAll(async () => {
  server = await startGatehouse({
    cookieDomain: 'corp.test',
    returnHosts: 'wiki.corp.test,*.apps.corp.test,git.corp.test:8443',
  });
  [admin, ann] = [await server.admin(), await server.newUser('ann')];
  await admin.data(
    'mutation { grantRole(to: {user: "ann"}, role: "Viewer", on: {app: "a&b 商店", env: "PRO"}) { id } }',
  );
});
afterAll(() => server.close());

const APP = `app=${encodeURIComponent('a&b 商店')}`;
const MAY_VIEW = `permission=ViewConfig&${APP}&env=prod`;
const identityIn = ({ headers }) => ['user', 'name', 'email', 'groups'].map((part) => headers.get(`remote-${part}`));
const forwarded = (host, uri = '/page') => ({
  accept: 'text/html',
  'x-forwarded-proto': 'https',
  'x-forwarded-host': host,
  'x-forwarded-uri': uri,
});
const returnOf = (response) => new URL(response.headers.get('location')).searchParams.get('rd');
const tokenFor = async (terms = '') =>
  (await ann.data(`mutation { createToken(name: "t" ${terms}) { secret } }`)).createToken.secret;

describe.each([
  ['/auth/verify', 401],
  ['/auth/forward', 302],
])('%s', (path, anonymousStatus) => {
  test.each([
    ['', 200],
    [MAY_VIEW, 200],
    [`permission=ViewConfig&${APP}`, 403],
    [`permission=AssignRole&${APP}&env=PRO`, 403],
    [`${APP}&env=PRO`, 400],
    ['permision=AssignRole', 400],
    ['permission=', 400],
    [`${MAY_VIEW}&permission=AssignRole`, 400],
    [`${MAY_VIEW}&env=DEV`, 400],
    [`${MAY_VIEW}&cluster=`, 400],
    [`${MAY_VIEW}&clustre=east`, 400],
  ])('?%s is %i', async (query, status) => {
    const response = await ann.request(`${path}?${query}`, { headers: { 'remote-user': 'apollo' } });
    expect([response.status, response.headers.get('cache-control')]).toEqual([status, 'no-store']);
    expect(identityIn(response)).toEqual(status === 200 ? ['ann', 'ann', '', ''] : [null, null, null, null]);
  });

  test('names the sign-in page to an anonymous visitor', async () => {
    const response = await server.client(forwarded('wiki.corp.test', '/a?b=1&c=%2B+d')).request(path);
    expect(response.status).toBe(anonymousStatus);
    expect(response.headers.get('location')).toMatch(`${server.url}/signin?rd=`);
    expect(returnOf(response)).toBe('https://wiki.corp.test/a?b=1&c=%2B+d');
  });

  test.each([
    { accept: 'application/json' },
    { authorization: 'Bearer unknown' },
    { authorization: 'Bearer gatehouse_pat_gone' },
  ])('answers a script that sends %j with a plain 401', async (headers) => {
    const response = await server.client(headers).request(path);
    expect([response.status, response.headers.get('location')]).toEqual([401, null]);
  });

  test('lets a narrowed token pass only with a question that it covers', async () => {
    const client = server.client({ authorization: `Bearer ${await tokenFor('permissions: ["ViewConfig"]')}` });
    expect([(await client.request(`${path}?${MAY_VIEW}`)).status, (await client.request(path)).status]).toEqual([
      200, 403,
    ]);
  });
});

test('text that a header can not carry is percent-encoded', async () => {
  const user = await server.newUser('张三', { name: 'Zoë 100% a+b', email: '张@corp.test' });
  const { uid } = await server.deps.accountManager.find('张三');
  await server.deps.memberships.add({ uid: '1', name: 'Sales, 华东' }, [uid]);
  await server.deps.memberships.add({ uid: '2', name: 'ops' }, [uid]);
  expect(identityIn(await user.request('/auth/verify'))).toEqual([
    '%E5%BC%A0%E4%B8%89',
    'Zo%C3%AB 100%25 a+b',
    '%E5%BC%A0@corp.test',
    'Sales%2C %E5%8D%8E%E4%B8%9C,ops',
  ]);
});

test.each([
  ['WIKI.corp.test:444', 'https://wiki.corp.test:444/page'],
  ['a.apps.corp.test', 'https://a.apps.corp.test/page'],
  ['git.corp.test:8443', 'https://git.corp.test:8443/page'],
  ['git.corp.test', null],
  ['apps.corp.test', null],
  ['otherapps.corp.test', null],
  ['wiki.corp.test.other.test', null],
  ['wiki.corp.test@other.test', null],
])('a visitor from %s returns to %s', async (host, expected) => {
  expect(returnOf(await server.client(forwarded(host)).request('/auth/forward'))).toBe(expected);
  const form = { username: 'apollo', password: ADMIN_PASSWORD, rd: `https://${host}/page` };
  const signedIn = await server.client().request('/signin', { form });
  expect(signedIn.headers.get('location')).toBe(expected ?? '/');
});

test('an address sent as raw UTF-8 keeps its meaning', async () => {
  const uri = Buffer.from('/文?q=é').toString('latin1');
  const response = await server.client(forwarded('wiki.corp.test', uri)).request('/auth/forward');
  expect(returnOf(response)).toBe('https://wiki.corp.test/%E6%96%87?q=%C3%A9');
});

test('the cookie is set and cleared for the whole domain', async () => {
  const client = server.client();
  const signIn = await client.request('/signin', { form: { username: 'apollo', password: ADMIN_PASSWORD } });
  for (const response of [signIn, await client.request('/user/logout')]) {
    expect(response.headers.get('set-cookie')).toMatch(/^SESSION=.*Domain=corp\.test; Path=\/;/);
  }
});

describe.each([
  '/graphql?query={setup{sources}}',
  '/auth/verify',
  '/auth/forward',
  '/openapi/v1/user',
  '/openapi/v1/users',
])('a token on %s', (path) => {
  test('works with or without Bearer, and beside a stale cookie', async () => {
    const secret = await tokenFor();
    for (const authorization of [`Bearer ${secret}`, secret]) {
      const response = await server.client({ authorization, cookie: 'SESSION=stale' }).request(path);
      expect(response.status).toBe(200);
      expect(await response.text()).not.toContain('"errors"');
    }
  });

  test('is refused when unknown, even beside a good cookie', async () => {
    expect((await ann.request(path, { headers: { authorization: 'Bearer gatehouse_pat_gone' } })).status).toBe(401);
  });
});

test("a narrowed token does not borrow the rights of the request's cookie", async () => {
  const headers = { authorization: `Bearer ${await tokenFor('permissions: []')}` };
  expect((await admin.request('/openapi/v1/users', { headers })).status).toBe(403);
  expect((await admin.request(`/auth/verify?${MAY_VIEW}`, { headers })).status).toBe(403);
});

test.each([
  ['{app: "shop", env: $env}', {}],
  ['{app: "shop", env: $env}', { env: null }],
  ['{app: $env, env: PRO}', { env: 'shop' }],
  ['{app: $env, app: "blog"}', { env: 'shop' }],
  ['{app: $env, __proto__: "PRO"}', { env: 'shop' }],
  ['[{app: $env}]', { env: 'shop' }],
])('the GraphQL scope %s with %j is refused, however often it is sent', async (on, variables) => {
  const mutation = `mutation($env: String) { grantRole(to: {user: "ann"}, role: "Master", on: ${on}) { id } }`;
  for (let i = 0; i < 12; i++) expect((await admin.graphql(mutation, variables)).code).toBe('BAD_USER_INPUT');
});
