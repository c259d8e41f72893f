import { setTimeout as sleep } from 'node:timers/promises';
import { serveCli } from '../../support/cli.ts';
import { basic, Client } from '../../support/client.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { startOwnMongo } from '../../support/mongodb.ts';
import { expectNothingLostToKills } from './kill-rounds.ts';
import { addViewer, serveOn, signInAdmin, statusOf, VERIFY } from './scene.ts';

let mongo;

beforeAll(async () => {
  mongo = await startOwnMongo();
});
afterAll(() => mongo.stop());

test('kill -9 during writes, 20 times, loses nothing', () => expectNothingLostToKills(mongo.url()), 600_000);

test.each([
  ['stopped', 'halt', 'restart'],
  ['silent', 'freeze', 'thaw'],
])(
  'a %s server gives 503, never an allow or a sign-out, and its return needs no restart',
  async (_, fail, recover) => {
    const server = await serveOn(mongo.url(), { GATEHOUSE_STORE_TIMEOUT: '3s' });
    try {
      const { viewer } = await addViewer(await signInAdmin(server));
      const { createToken } = await viewer.data('mutation { createToken(name: "t") { secret } }');
      const byToken = new Client(server.url, { authorization: `Bearer ${createToken.secret}` });
      const byBasic = new Client(server.url, { authorization: basic('viewer', PASSWORD) });
      const anonymous = new Client(server.url);
      const ask = () =>
        Promise.all([
          ...[viewer, byToken, byBasic].map((client) => statusOf(client, VERIFY)),
          statusOf(viewer, '/graphql', { json: { query: '{ can(permission: "ViewConfig", on: { app: "shop" }) }' } }),
          statusOf(viewer, '/user'),
          statusOf(anonymous, '/ready'),
        ]);
      expect(await ask()).toEqual(Array(6).fill(200));

      await mongo[fail]();
      try {
        const signIn = statusOf(anonymous, '/signin', { form: { username: 'viewer', password: PASSWORD } });
        expect([...(await ask()), await signIn]).toEqual(Array(7).fill(503));
        expect(await statusOf(anonymous, '/health')).toBe(200);
      } finally {
        await mongo[recover]();
      }

      for (let tries = 0; tries < 20 && (await statusOf(anonymous, '/ready')) !== 200; tries++) await sleep(250);
      expect(await ask()).toEqual(Array(6).fill(200));
    } finally {
      await server.stop();
    }
  },
  180_000,
);

describe('two instances', () => {
  let servers;
  let admin;

  beforeAll(async () => {
    const env = { GATEHOUSE_STORE: mongo.url(), GATEHOUSE_BCRYPT_COST: '4', GATEHOUSE_STORE_TIMEOUT: '30s' };
    servers = await Promise.all([serveCli({ env }), serveCli({ env })]);
    const password = servers[0].printedPassword ?? servers[1].printedPassword;
    admin = await new Client(servers[0].url).signIn('apollo', password);
  });
  afterAll(() => Promise.all(servers.map((server) => server.stop())));

  test('started together on an empty store, they make one administrator', async () => {
    expect(servers.filter((server) => server.printedPassword)).toHaveLength(1);
    expect(
      await admin.data('{ searchUsers { items { userId } } audit(kind: "user.created") { items { target } } }'),
    ).toEqual({
      searchUsers: { items: [{ userId: 'apollo' }] },
      audit: { items: [{ target: 'apollo' }] },
    });
  });

  const all = (status) => ({ cookie: status, token: status, basic: status });
  test.each([
    ['session', 'endOtherSessions(userId: $user)', { ...all(200), cookie: 401 }],
    ['token', 'revokeToken(id: $token)', { ...all(200), token: 401 }],
    [
      'password',
      'createOrUpdateUser(input: { username: $user, password: "another fine phrase" }) { userId }',
      { ...all(401), token: 200 },
    ],
    ['grant', 'revokeGrant(id: $grant)', all(403)],
    ['membership', 'removeGroupMembers(group: $user, userIds: [$user]) { name }', all(403)],
    ['group', 'deleteGroup(name: $user)', all(403)],
    ['resource', 'deleteResource(scope: { app: "shop" })', all(403)],
    ['authority', 'revokeAuthority(userId: $user, authority: "ROLE_user") { userId }', all(401)],
    ['status', 'setUserEnabled(userId: $user, enabled: false) { userId }', all(401)],
    ['account', 'deleteUser(userId: $user)', all(401)],
  ])('a %s revoked on one is refused by the other on the next request', async (user, mutation, expected) => {
    const { grantRole } = await admin.data(`mutation {
      createOrUpdateUser(input: { username: "${user}", password: "${PASSWORD}" }) { userId }
      createGroup(name: "${user}") { name }
      addGroupMembers(group: "${user}", userIds: ["${user}"]) { name }
      grantRole(to: { group: "${user}" }, role: "Viewer", on: { app: "shop" }) { id }
    }`);
    const { url } = servers[1];
    const cookie = await new Client(url).signIn(user, PASSWORD);
    const { createToken } = await cookie.data('mutation { createToken(name: "t") { id secret } }');
    const ask = async () => ({
      cookie: await statusOf(cookie, VERIFY),
      token: await statusOf(new Client(url, { authorization: `Bearer ${createToken.secret}` }), VERIFY),
      basic: await statusOf(new Client(url, { authorization: basic(user, PASSWORD) }), VERIFY),
    });
    expect([await ask(), await ask()]).toEqual([all(200), all(200)]);

    const names = { user, token: createToken.id, grant: grantRole.id };
    await admin.data(`mutation { ${mutation.replace(/\$(\w+)/g, (_, name) => `"${names[name]}"`)} }`);
    expect(await ask()).toEqual(expected);
  });
});
