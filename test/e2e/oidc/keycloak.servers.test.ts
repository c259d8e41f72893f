import { setTimeout as sleep } from 'node:timers/promises';
import { runCli } from '../../support/cli.ts';
import { forThisTest } from '../../support/for-this-test.ts';
import { environmentOf, startGatehouse, TestClock } from '../../support/gatehouse.ts';
import { KEYCLOAK_PASSWORD, startKeycloak } from '../../support/keycloak.ts';
import { me } from '../../support/ldap-gatehouse.ts';
import { watchLog } from '../../support/log.ts';
import { CREATE_TOKEN, START, verified } from '../../support/oidc.ts';
import { noticeOn, Visitor } from '../../support/visitor.ts';

const RECHECK_MS = 5 * 60_000;

let keycloak;
beforeAll(async () => {
  keycloak = await startKeycloak();
}, 240_000);
afterAll(() => keycloak?.stop());

async function start(settings = {}) {
  const clock = new TestClock();
  const gatehouse = forThisTest(
    await startGatehouse({ profile: 'oidc,auth', overrides: { Clock: clock }, ...keycloak.settings, ...settings }),
  );
  async function signIn(username) {
    const visitor = new Visitor();
    const form = await visitor.go(gatehouse.url + START);
    const page = await visitor.submit(
      { ...form, text: form.text.replaceAll('&amp;', '&') },
      { username, password: KEYCLOAK_PASSWORD },
    );
    return { page, client: visitor.at(gatehouse.url) };
  }
  const bearing = (token) => gatehouse.client({ authorization: `Bearer ${token}` });
  const tokenOf = async (client) => bearing((await client.data(CREATE_TOKEN)).createToken.secret);
  return { gatehouse, clock, signIn, bearing, tokenOf };
}

const leaveGroup = async (id, name) =>
  keycloak.admin('DELETE', `/users/${id}/groups/${(await keycloak.admin('GET', `/group-by-path/${name}`)).id}`);

test('a JWT from before someone left a group does not bring it back', async () => {
  const id = await keycloak.addUser('ann', { groups: ['ops', 'dev'] });
  const { signIn, bearing, tokenOf } = await start();
  const token = await tokenOf((await signIn('ann')).client);
  const old = bearing(await keycloak.accessToken('ann'));
  expect((await me(old)).groups).toEqual(['oidc:dev', 'oidc:ops']);

  await leaveGroup(id, 'ops');
  const { client } = await signIn('ann');
  for (const caller of [old, client, token]) expect((await me(caller)).groups).toEqual(['oidc:dev']);
});

test('leaving the last group arrives with no tab open', async () => {
  const id = await keycloak.addUser('bob', { groups: ['ops'] });
  const { signIn, clock, bearing } = await start();
  const old = bearing(await keycloak.accessToken('bob'));
  await sleep(1000);
  const { client } = await signIn('bob');
  await leaveGroup(id, 'ops');
  clock.advance(RECHECK_MS);
  expect([(await me(client)).groups, (await me(old)).groups]).toEqual([[], []]);
});

test.each([
  ['disabled', (id) => keycloak.admin('PUT', `/users/${id}`, { enabled: false })],
  ['deleted', (id) => keycloak.admin('DELETE', `/users/${id}`)],
])(
  'someone who is %s makes no token, passes no proxy after the interval, and their tokens run out',
  async (name, leave) => {
    const id = await keycloak.addUser(name);
    const { signIn, clock, bearing, tokenOf } = await start({ tokenGrace: '1d' });
    const [laptop, phone] = [(await signIn(name)).client, (await signIn(name)).client];
    const jwt = bearing(await keycloak.accessToken(name));
    const tokens = [await tokenOf(laptop), await tokenOf(jwt)];
    clock.advance(RECHECK_MS);
    expect(await verified(phone)).toBe(200);

    await leave(id);
    for (const caller of [laptop, jwt]) expect((await caller.graphql(CREATE_TOKEN)).code).toBe('UNAUTHENTICATED');
    expect([await verified(laptop), await verified(phone)]).toEqual([401, 200]);
    clock.advance(RECHECK_MS);
    expect([await verified(phone), await verified(tokens[0])]).toEqual([401, 200]);
    clock.advance(86_400_000);
    expect(await Promise.all(tokens.map(verified))).toEqual([401, 401]);
  },
);

test('an unverified email takes no name', async () => {
  await keycloak.addUser('mallory', { email: 'boss@corp.example', emailVerified: false });
  await keycloak.addUser('cyd');
  const { gatehouse, signIn, bearing } = await start({ oidcUserIdClaim: 'email', superAdmins: 'boss@corp.example' });
  expect(noticeOn((await signIn('mallory')).page)).toContain('has not verified your email');
  expect(await verified(bearing(await keycloak.accessToken('mallory')))).toBe(403);
  expect(await gatehouse.deps.users.findByUserId('boss@corp.example')).toBeNull();
  expect((await me((await signIn('cyd')).client)).userId).toBe('cyd@corp.example');
});

test('realm_access.roles: the log and the doctor name the cure, and it works', async () => {
  await keycloak.addUser('dee');
  const settings = { oidcGroupsClaim: 'realm_access.roles' };
  const { gatehouse, signIn } = await start(settings);
  const log = watchLog(gatehouse);
  expect((await me((await signIn('dee')).client)).groups).toEqual([]);
  expect(log()).toMatch(/realm_access.roles is only in the access token.*Add to ID token/);
  const env = environmentOf({ profile: 'oidc', store: 'memory:', ...keycloak.settings, ...settings });
  const { code, stdout } = await runCli(['doctor'], { env });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^warn oidc: .*Add to ID token/m)]);
  expect(stdout).toMatch(/^warn settings: Nothing here limits who enters/m);

  const scope = (await keycloak.admin('GET', '/client-scopes')).find(({ name }) => name === 'roles');
  const mapper = scope.protocolMappers.find(({ name }) => name === 'realm roles');
  const config = { ...mapper.config, 'id.token.claim': 'true' };
  await keycloak.admin('PUT', `/client-scopes/${scope.id}/protocol-mappers/models/${mapper.id}`, { ...mapper, config });
  expect((await me((await signIn('dee')).client)).groups).toContain('oidc:default-roles-staff');
});

test("Keycloak's list of users imports as it is", async () => {
  await keycloak.addUser('gone', { enabled: false, firstName: 'Zoë' });
  const { gatehouse } = await start();
  const file = Buffer.from(JSON.stringify(await keycloak.admin('GET', '/users?username=gone'))).toString('base64');
  const imported = await (await gatehouse.admin()).data(
    'mutation($file: String!) { importUsers(file: $file) { applied rows { username name email enabled } } }',
    { file },
  );
  const rows = [{ username: 'gone', name: 'Zoë Example', email: 'gone@corp.example', enabled: false }];
  expect(imported.importUsers).toEqual({ applied: true, rows });
});
