import { forThisTest } from '../../support/for-this-test.ts';
import { startGatehouse, TestClock } from '../../support/gatehouse.ts';
import { me } from '../../support/ldap-gatehouse.ts';
import { answering } from '../../support/local-server.ts';
import { watchLog } from '../../support/log.ts';
import { ADA, CREATE_TOKEN, startOidc, verified } from '../../support/oidc.ts';
import { AUDIENCE } from '../../support/oidc-provider.ts';
import { ownFolder } from '../../support/running.ts';

const RECHECK_MS = 5 * 60_000;
const DAY_MS = 86_400_000;
const refreshes = (provider) => provider.asked.filter((path) => path === '/token').length - 1;

async function start(settings = {}, config = {}) {
  const clock = new TestClock();
  const started = await startOidc({ overrides: { Clock: clock }, oidcAudience: AUDIENCE, ...settings }, config);
  const bearing = (token) => started.gatehouse.client({ authorization: `Bearer ${token}` });
  const jwt = async (claims) => bearing(await started.provider.sign({ aud: AUDIENCE, sub: 's-ada', ...claims }));
  const tokenOf = async (client) => bearing((await client.data(CREATE_TOKEN)).createToken.secret);
  return { ...started, clock, jwt, tokenOf };
}

describe('a session in use', () => {
  test('asks once in each interval, whatever the number of requests and instances', async () => {
    const store = `sqlite:${await ownFolder()}/shared.db`;
    const { provider, signIn, clock } = await start({ store });
    const other = forThisTest(
      await startGatehouse({ profile: 'oidc,auth', ...provider.settings, store, overrides: { Clock: clock } }),
    );
    const { client } = await signIn();
    const there = other.client({ cookie: `SESSION=${client.cookies.get('SESSION')}` });
    const burst = () => Promise.all([client, there, client, there, client, there].map(verified));
    expect([await burst(), refreshes(provider)]).toEqual([Array(6).fill(200), 0]);
    clock.advance(RECHECK_MS);
    expect([await burst(), refreshes(provider)]).toEqual([Array(6).fill(200), 1]);
    provider.people.delete('s-ada');
    clock.advance(RECHECK_MS);
    expect(await burst()).toEqual(Array(6).fill(401));
  });

  test('gets 503 while the provider is down, and goes on afterwards', async () => {
    const { provider, signIn, clock } = await start();
    const { client } = await signIn();
    provider.faults.set('/token', answering(502));
    expect([await verified(client), (await client.graphql(CREATE_TOKEN)).code]).toEqual([200, 'UNAVAILABLE']);
    clock.advance(RECHECK_MS);
    expect(await verified(client)).toBe(503);
    provider.faults.clear();
    expect(await verified(client)).toBe(200);
  });

  test('is not confirmed by a refresh whose claims can not be read, and keeps the new refresh token', async () => {
    const { provider, signIn, clock } = await start();
    const { client } = await signIn();
    provider.faults.set('/me', answering(500));
    expect((await client.graphql(CREATE_TOKEN)).code).toBe('UNAVAILABLE');
    clock.advance(RECHECK_MS);
    expect([await verified(client), await verified(client)]).toEqual([503, 503]);
    provider.faults.clear();
    expect(await verified(client)).toBe(200);
  });

  test('of the last release, which has no time of asking, is asked at once', async () => {
    const { gatehouse, provider, signIn } = await start();
    const { client } = await signIn();
    const { uid } = await gatehouse.deps.users.findByUserId('ada');
    const [{ id, sourceData }] = await gatehouse.deps.sessions.listByUser(uid);
    await gatehouse.deps.sessions.setSourceData(id, sourceData.split(' ')[1]);
    expect([await verified(client), await verified(client), refreshes(provider)]).toEqual([200, 200, 1]);
  });

  test('with no refresh token goes on, and the log says what that means', async () => {
    const { gatehouse, signIn, clock } = await start({}, { issueRefreshToken: () => false });
    const log = watchLog(gatehouse);
    const { client } = await signIn();
    clock.advance(RECHECK_MS);
    expect(await verified(client)).toBe(200);
    expect(log()).toContain('issued no refresh token');
  });

  test("can not renew a token's secret once its person has left", async () => {
    const { provider, signIn } = await start();
    const { client } = await signIn();
    const { id } = (await client.data(CREATE_TOKEN)).createToken.token;
    provider.people.delete('s-ada');
    expect((await client.graphql(`mutation { rotateToken(id: "${id}") { secret } }`)).code).toBe('UNAUTHENTICATED');
  });
});

describe("a token after the provider's last word", () => {
  test.each([
    [{}, 80 * DAY_MS, 200],
    [{ tokenGrace: '2d' }, 2 * DAY_MS, 401],
    [{ strict: true }, 6 * DAY_MS, 200],
    [{ strict: true }, 7 * DAY_MS, 401],
  ])('with %j, after %d ms, gets %d, and works again after a sign-in', async (settings, ms, status) => {
    const { signIn, clock, tokenOf } = await start(settings);
    const token = await tokenOf((await signIn()).client);
    clock.advance(ms);
    expect(await verified(token)).toBe(status);
    await signIn();
    expect(await verified(token)).toBe(200);
  });

  test('is kept alive neither by an old JWT nor by making another', async () => {
    const { signIn, clock, tokenOf, jwt } = await start({ tokenGrace: '2d' });
    const token = await tokenOf((await signIn()).client);
    const old = await jwt({ iat: Math.floor(clock.time / 1000) });
    clock.advance(DAY_MS);
    const younger = await tokenOf(token);
    expect(await verified(old)).toBe(200);
    clock.advance(DAY_MS);
    expect(await verified(younger)).toBe(401);
  });
});

describe('claims', () => {
  const now = () => Math.floor(Date.now() / 1000);

  test.each([
    ['an earlier time', (iat) => iat - 1],
    ['the same second', (iat) => iat],
    ['no time', () => undefined],
  ])('from %s do not bring a group back', async (_, timeOf) => {
    const { jwt } = await start();
    const iat = now();
    const old = await jwt({ iat: timeOf(iat), groups: ['admins', 'ops'] });
    await me(old);
    await me(await jwt({ iat, groups: ['ops'] }));
    expect((await me(old)).groups).toEqual(['oidc:ops']);
    expect((await me(await jwt({ iat: iat + 1, groups: ['admins'] }))).groups).toEqual(['oidc:admins']);
  });

  test('that were never seen are still older than a sign-in that changed nothing', async () => {
    const { signIn, jwt } = await start({ oidcAllowedGroups: 'ops' });
    await me(await jwt({ iat: now() - 20, groups: ['ops'] }));
    await signIn();
    const old = await jwt({ iat: now() - 10, groups: ['admins'], name: 'Old', email: 'old@example.com' });
    expect(await me(old)).toMatchObject({ groups: ['oidc:ops'], name: ADA.name, email: ADA.email });
  });

  test('without groups do not hold up a removal that is older than they are', async () => {
    const { jwt } = await start();
    await me(await jwt({ iat: now() - 20, groups: ['ops'] }));
    await me(await jwt({ iat: now(), name: 'Ada' }));
    expect((await me(await jwt({ iat: now() - 10, groups: [] }))).groups).toEqual([]);
  });

  test('whose groups have lapsed do not give them again', async () => {
    const { jwt, clock } = await start();
    const old = await jwt({ iat: now() - 10, groups: ['admins'] });
    await me(old);
    clock.advance(DAY_MS);
    expect([(await me(await jwt({}))).groups, (await me(old)).groups]).toEqual([[], []]);
  });

  test('dated far ahead give way to the next sign-in', async () => {
    const { signIn, jwt } = await start();
    await me(await jwt({ iat: now() + 86_400, groups: ['admins'] }));
    expect((await (await signIn()).me()).groups).toEqual(['oidc:ops']);
  });

  test('that come again cause no write', async () => {
    const { gatehouse, jwt } = await start();
    const caller = await jwt({ ...ADA, iat: now() - 1 });
    const version = async () => (await me(caller)) && (await gatehouse.deps.users.findByUserId('ada')).version;
    expect([await version(), await version(), await version()]).toEqual([0, 0, 0]);
  });
});
