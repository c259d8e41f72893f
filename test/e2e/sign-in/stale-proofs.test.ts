import { once } from 'node:events';
import { request } from 'node:http';
import { unavailable } from '../../../domain/errors.ts';
import { basic } from '../../support/client.ts';
import { PASSWORD, startGatehouse } from '../../support/gatehouse.ts';

const DIRECTORY_PASSWORD = 'kept in the directory';

let server;
let isDown;

beforeEach(async () => {
  isDown = false;
  const verifyPassword = async (userId, password) => {
    if (isDown) throw unavailable('The directory is down.');
    return password === DIRECTORY_PASSWORD ? { source: 'corp', subjectId: userId, userId } : null;
  };
  server = await startGatehouse({ profiles: [{ name: 'corp', verifyPassword }, 'auth'] });
});
afterEach(() => server.close());

const statusOf = async (username, password) =>
  (await server.client({ authorization: basic(username, password) }).request('/user')).status;

test.each([
  ['POST', '/graphql', { query: 'mutation { setUserEnabled(userId: "eve", enabled: true) { enabled } }' }],
  ['PUT', '/users/enabled', { username: 'eve', enabled: 1 }],
])('%s %s is judged when its body has arrived', async (method, path, body) => {
  const admin = await server.admin();
  const eve = await server.newUser('eve');
  await admin.data('mutation { grantAuthority(userId: "eve", authority: "ROLE_super_admin") { userId } }');
  const cookie = `SESSION=${eve.cookies.get('SESSION')}`;
  const headers = { cookie, 'content-type': 'application/json', expect: '100-continue' };
  const held = request(server.url + path, { method, headers, agent: false });
  const answered = once(held, 'response');
  await once(held, 'continue');
  await admin.data('mutation { setUserEnabled(userId: "eve", enabled: false) { enabled } }');
  held.end(JSON.stringify(body));
  await (await answered)[0].toArray();
  expect(await admin.data('{ user(userId: "eve") { enabled } }')).toEqual({ user: { enabled: false } });
});

test('a remembered Basic password answers no guesses during an outage', async () => {
  expect(await statusOf('lee', DIRECTORY_PASSWORD)).toBe(200);
  isDown = true;
  expect(await statusOf('lee', DIRECTORY_PASSWORD)).toBe(200);
  expect(await statusOf('lee', 'a guess')).toBe(503);
  expect(await statusOf('lee', DIRECTORY_PASSWORD)).toBe(503);
});

test("a namesake's directory password does not reset the guesses at a local one", async () => {
  await server.newUser('kim');
  for (let i = 0; i < 9; i++) await statusOf('kim', `guess ${i}`);
  expect(await statusOf('kim', DIRECTORY_PASSWORD)).toBe(409);
  await statusOf('kim', 'the tenth guess');
  expect(await statusOf('kim', PASSWORD)).toBe(429);
});
