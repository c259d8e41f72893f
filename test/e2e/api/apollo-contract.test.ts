import { basic } from '../../support/client.ts';
import { PASSWORD, startGatehouse } from '../../support/gatehouse.ts';

const JSON_ONLY = { accept: 'application/json' };
let server;
let admin;
beforeAll(async () => {
  server = await startGatehouse({ failuresPerAddress: 1000 });
  admin = await server.admin();
  await server.newUser('ann', { name: 'Ann Lee', email: 'ann@example.com' });
});
afterAll(() => server.close());

const redirectOf = (response) => [response.status, response.headers.get('location')];
const get = async (path) => (await admin.request(path)).json();
const signIn = (client, username, password = PASSWORD) => client.request('/signin', { form: { username, password } });
const save = (json, query = '') => admin.request(`/users${query}`, { json: { password: PASSWORD, ...json } });

describe('signing in and out', () => {
  test('the form opens a session, with a new cookie each time', async () => {
    const client = server.client();
    client.cookies.set('SESSION', 'planted');
    const response = await signIn(client, 'ann');
    expect(redirectOf(response)).toEqual([302, '/']);
    expect(response.headers.get('set-cookie')).toMatch(/^SESSION=[\w-]{22,}; Path=\/; HttpOnly; SameSite=Lax$/);
    const first = client.cookies.get('SESSION');
    await signIn(client, 'ann');
    expect((await client.request('/user')).status).toBe(200);
    expect((await server.client({ cookie: `SESSION=${first}` }).request('/user')).status).toBe(302);
  });

  test.each([
    ['ann', 'wrong'],
    ['ghost', PASSWORD],
    ['', ''],
  ])('%j with %j goes to /signin?#/error', async (...pair) => {
    const response = await signIn(server.client(), ...pair);
    expect([...redirectOf(response), response.headers.get('set-cookie')]).toEqual([302, '/signin?#/error', null]);
  });

  test.each(
    ['/user/logout', '/logout'].flatMap((path) => ['GET', 'POST', 'PUT', 'DELETE'].map((method) => [method, path])),
  )('%s %s ends the session', async (method, path) => {
    const client = await server.client().signIn('ann', PASSWORD);
    const copy = server.client({ cookie: `SESSION=${client.cookies.get('SESSION')}` });
    expect(redirectOf(await client.request(path, { method }))).toEqual([302, '/signin?#/logout']);
    expect(client.cookies.size).toBe(0);
    expect(redirectOf(await copy.request('/user'))).toEqual([302, '/signin']);
  });

  test('the heartbeat leads to a page that beats again in 60 seconds', async () => {
    expect(redirectOf(await admin.request('/sso_heartbeat'))).toEqual([302, '/default_sso_heartbeat.html']);
    expect(await (await admin.request('/default_sso_heartbeat.html')).text()).toContain('60; url=/sso_heartbeat');
  });

  test.each([
    ['en-GB,zh;q=0.5', 'Sign in'],
    ['zh-CN,en;q=0.5', '登录'],
    ['de', 'Sign in'],
  ])('the page for %s says %s', async (language, title) => {
    const page = await server.client({ 'accept-language': language }).request('/signin');
    expect(await page.text()).toContain(`<h1>${title}</h1>`);
  });
});

describe('anonymous callers', () => {
  test.each(['/', '/user', '/users?keyword=a', '/users/ann', '/sso_heartbeat', '/no/such/page'])(
    'are sent from %s to sign in, or get 401 for JSON',
    async (path) => {
      expect(redirectOf(await server.client().request(path))).toEqual([302, '/signin']);
      const refusal = await server.client(JSON_ONLY).request(path);
      expect([refusal.status, (await refusal.json()).code]).toEqual([401, 'UNAUTHENTICATED']);
    },
  );

  test.each([
    ['/signin', 200],
    ['/health', 200],
    ['/assets/icon.svg', 200],
    ['/prefix-path', 200],
    ['/openapi/v1/apps', 401],
  ])('get %s with %d, which only its own origin may frame', async (path, status) => {
    const response = await server.client().request(path);
    const { headers } = response;
    expect([response.status, headers.get('x-frame-options')]).toEqual([status, 'SAMEORIGIN']);
    expect(headers.get('content-security-policy')).toContain("frame-ancestors 'self'");
  });
});

describe('HTTP Basic', () => {
  test('works on any route, over a stale cookie, and opens no session', async () => {
    const client = server.client({ authorization: basic('ANN', PASSWORD), cookie: 'SESSION=stale' });
    expect((await (await client.request('/user')).json()).userId).toBe('ann');
    expect(await client.data('{ me { userId } }')).toEqual({ me: { userId: 'ann' } });
    expect(client.cookies.size).toBe(0);
  });

  test.each(['utf8', 'latin1'])('takes %s, and a colon in the password', async (encoding) => {
    await save({ username: 'josé', password: 'clé: de la porte' });
    const authorization = `basic ${Buffer.from('josé:clé: de la porte', encoding).toString('base64')}`;
    expect((await server.client({ authorization }).request('/user')).status).toBe(200);
  });

  test.each([basic('ann', 'wrong'), basic('ghost', 'wrong'), 'Basic', 'Basic !!!'])(
    '%s is 401 with a challenge, even beside a session',
    async (authorization) => {
      const { status, headers } = await admin.request('/user', { headers: { authorization } });
      expect([status, headers.get('www-authenticate')]).toEqual([401, 'Basic realm="Realm"']);
    },
  );
});

describe('user routes', () => {
  const ANN = { userId: 'ann', name: 'Ann Lee', email: 'ann@example.com', enabled: 1 };

  test('answer in Apollo’s shapes, with null fields left out', async () => {
    expect(await get('/user')).toEqual({ userId: 'apollo', name: 'apollo', enabled: 1 });
    expect(await get('/users/ANN')).toEqual(ANN);
    expect(await get('/users?keyword=n+le&offset=&limit=')).toEqual([ANN]);
    const unknown = await admin.request('/users/ghost');
    expect([unknown.status, await unknown.text()]).toEqual([200, '']);
  });

  test.each(['张三', 'a.b+c@example.com', 'a/b%c?d', 1001])('find the id %s', async (username) => {
    await save({ username });
    expect((await get(`/users/${encodeURIComponent(username)}`)).userId).toBe(`${username}`);
  });

  test('POST /users creates or updates, and an omitted enabled changes nothing', async () => {
    const created = await save({ username: 'bob', userDisplayName: 'Bob' });
    expect([created.status, await created.text()]).toEqual([200, '']);
    expect(await get('/users/bob')).toEqual({ userId: 'bob', name: 'Bob', enabled: 1 });
    await admin.request('/users/enabled', { method: 'PUT', json: { username: 'bob', enabled: 0 } });
    await save({ username: 'bob', email: 'bob@example.com', enabled: null });
    expect(await get('/users?keyword=bob')).toEqual([]);
    expect(await get('/users?keyword=bob&includeInactiveUsers=True&offset=0&limit=1')).toEqual([
      { userId: 'bob', name: 'Bob', email: 'bob@example.com', enabled: 0 },
    ]);
    expect(redirectOf(await signIn(server.client(), 'bob'))).toEqual([302, '/signin?#/error']);
    await save({ username: 'bob', enabled: 1 }, '?isCreate=false');
    expect(redirectOf(await signIn(server.client(), 'bob'))).toEqual([302, '/']);
  });

  test.each([
    [{ username: '' }, '', 'Username and password can not be empty.'],
    [{ username: 'ann', password: '' }, '', 'Username and password can not be empty.'],
    [{ username: 'ann', password: undefined }, '', 'Username and password can not be empty.'],
    [{ username: 'ann', password: 'short' }, '?isCreate=true', 'The password needs at least 8 characters.'],
    [{ username: 'ann' }, '?isCreate=true', 'user already exists for userName:ann'],
    [{ username: 'ghost' }, '?isCreate=false', 'user not exists for userName:ghost'],
    [{ username: 'ann', enabled: 2 }, '', 'enabled: must be 1 or 0.'],
    [{ username: ['ann'] }, '', 'username: must be text.'],
  ])('POST %j to /users%s is 400: %s', async (json, query, message) => {
    const response = await save(json, query);
    expect(response.status).toBe(400);
    expect(await response.json()).toMatchObject({
      status: 400,
      message,
      timestamp: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+$/),
      exception: expect.any(String),
    });
  });

  test('what Apollo answers with 500 is a 4xx', async () => {
    const ann = server.client({ authorization: basic('ann', PASSWORD) });
    const post = (type, body) => admin.request('/users', { method: 'POST', headers: { 'content-type': type }, body });
    const responses = await Promise.all([
      ann.request('/users', { json: { username: 'eve', password: PASSWORD } }),
      ann.request('/users/enabled', { method: 'PUT', json: { username: 'apollo', enabled: 0 } }),
      admin.request('/users/enabled', { method: 'PUT', json: { username: 'ghost', enabled: 1 } }),
      post('application/json', '{"username":'),
      post('application/xml', '<user/>'),
    ]);
    expect(responses.map(({ status }) => status)).toEqual([403, 403, 400, 400, 415]);
  });
});

test('concurrent requests never see each other’s user', async () => {
  const callers = [[null, server.client()]];
  for (const userId of ['c1', 'c2', 'c3', 'c4']) {
    callers.push(
      [userId, await server.newUser(userId)],
      [userId, server.client({ authorization: basic(userId, PASSWORD) })],
    );
  }
  const mixed = Array.from({ length: 20 }, () => callers).flat();
  const seen = await Promise.all(
    mixed.map(async ([, client]) => (await client.data('{ me { userId } }')).me?.userId ?? null),
  );
  expect(seen).toEqual(mixed.map(([userId]) => userId));
});
