import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '../../support/client.ts';
import { ADMIN_PASSWORD } from '../../support/gatehouse.ts';
import { serveOn, signInAdmin, statusOf } from './scene.ts';

test('SIGTERM finishes the requests in flight, takes no new ones, and exits cleanly', async () => {
  const server = await serveOn('memory:');
  const headers = { 'content-type': 'application/x-www-form-urlencoded', expect: '100-continue' };
  const inFlight = request(`${server.url}/signin`, { method: 'POST', headers });
  await once(inFlight, 'continue');

  const ended = server.stop('SIGTERM');
  const isUp = () => statusOf(new Client(server.url), '/health').then(Boolean, () => false);
  while (await isUp()) await sleep(10);
  inFlight.end(new URLSearchParams({ username: 'apollo', password: ADMIN_PASSWORD }).toString());

  const [response] = await once(inFlight, 'response');
  expect([response.resume().statusCode, response.headers.location]).toEqual([302, '/']);
  expect(await ended).toMatchObject({ code: 0, signal: null });
});

// A heap this small ends the process if a refused input is ever held or expanded.
describe('under a memory cap', () => {
  let server;
  let admin;

  beforeAll(async () => {
    const hashing = { GATEHOUSE_BCRYPT_COST: '11', GATEHOUSE_BCRYPT_THREADS: '1', GATEHOUSE_BCRYPT_QUEUE: '4' };
    server = await serveOn('memory:', { NODE_OPTIONS: '--max-old-space-size=128', ...hashing });
    admin = await signInAdmin(server);
  });
  afterAll(async () => expect(await server.stop()).toMatchObject({ code: 0 }));

  test('a flood of sign-ins is shed with 503, while sessions keep working', async () => {
    const form = { username: 'apollo', password: ADMIN_PASSWORD };
    const attempt = async () => {
      const response = await new Client(server.url).request('/signin', { form });
      await response.arrayBuffer();
      return `${response.status} ${response.headers.get('retry-after') ?? response.headers.get('location')}`;
    };
    const answers = new Set();
    const flooders = Array.from({ length: 100 }, async () => {
      for (let i = 0; i < 10; i++) answers.add(await attempt());
    });
    const [verified] = await Promise.all([statusOf(admin, '/auth/verify'), ...flooders]);

    expect([verified, answers]).toEqual([200, new Set(['302 /', '503 1'])]);
    expect(await attempt()).toBe('302 /');
  });

  const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(' ');
  const doubling = (type, leaf) =>
    `${times(40, (i) => `fragment F${i} on ${type} { ...F${i + 1} ...F${i + 1} }`)} fragment F40 on ${type} { ${leaf} }`;
  const question = { permission: 'ViewConfig', on: {} };

  test.each(
    [
      ['tokens', `{ usersByIds(userIds: [${'1 '.repeat(400_000)}]) { userId } }`, /50000 tokens/],
      ['nesting', `{ can(permission: "x", on: ${'['.repeat(20_000)}${']'.repeat(20_000)}) }`, /nested too deeply/],
      ['selections', `{ me { ${'name '.repeat(40_000)} } }`, /500 selections/],
      ['repeated fields', `{ ${'user(userId: "a") { name } '.repeat(200)} }`, /repeated/],
      ['aliases', `{ ${times(200, (i) => `a${i}: me { name }`)} }`, /Aliases limit/],
      ['doubling fragments', `{ me { ...F0 } } ${doubling('User', 'name')}`, /limit/],
      ['doubling introspection', `{ __schema { types { ...F0 } } } ${doubling('__Type', 'name')}`, /limit/],
      ['page size', '{ searchUsers(limit: 2000000000) { hasMore } }', /limit must be/],
      [
        'questions',
        'query($q: [Question!]!) { check(questions: $q) { allowed } }',
        /At most 1000/,
        { q: Array(20_000).fill(question) },
      ],
      [
        'ids',
        'query($ids: [ID!]!) { usersByIds(userIds: $ids) { name } }',
        /At most 1000/,
        { ids: Array(200_000).fill('a') },
      ],
      [
        'keyword',
        'query($k: String) { searchUsers(keyword: $k) { hasMore } }',
        /longer than/,
        { k: '张'.repeat(300_000) },
      ],
      [
        'scope value',
        'query($on: Scope!) { can(permission: "ViewConfig", on: $on) }',
        /longer than/,
        { on: { app: 'a'.repeat(900_000) } },
      ],
    ].map(([name, query, message, variables]) => ({ name, query, message, variables })),
  )('the limit on $name refuses', async ({ query, message, variables }) => {
    const answers = await Promise.all(Array.from({ length: 4 }, () => admin.graphql(query, variables)));
    for (const { code, errors } of answers)
      expect([code, errors[0].message]).toEqual(['BAD_USER_INPUT', expect.stringMatching(message)]);
  });

  test.each(['/graphql', '/users', '/signin'])('a huge body for %s is refused before it is sent', async (path) => {
    const cookie = `SESSION=${admin.cookies.get('SESSION')}`;
    const headers = { cookie, 'content-type': 'application/json', 'content-length': 2 ** 32 };
    const huge = request(server.url + path, { method: 'POST', headers }).on('error', () => {});
    huge.flushHeaders();
    const [response] = await once(huge, 'response');
    huge.destroy();
    expect(response.statusCode).toBe(413);
  });

  test('huge headers are refused', async () => {
    expect(await statusOf(admin, '/user', { headers: { 'x-filler': 'a'.repeat(40_000) } })).toBe(431);
  });

  test('a stream of different documents does not fill the caches', async () => {
    for (let i = 0; i < 60; i++) {
      const query = `{ check(questions: [${times(1000, () => `{ permission: "ViewConfig", on: { app: "app${i}" } }`)}]) { allowed } }`;
      expect((await admin.data(query)).check).toHaveLength(1000);
    }
  }, 180_000);
});
