import { randomUUID } from 'node:crypto';
import { jest } from '@jest/globals';
import { unavailable } from '../../../domain/errors.ts';
import { answering } from '../../support/local-server.ts';
import { ADA, startOidc } from '../../support/oidc.ts';
import { newKey } from '../../support/oidc-provider.ts';

const beat = async (client) => (await client.request('/sso_heartbeat')).headers.get('location');
const BEATING = '/default_sso_heartbeat.html';
const refreshes = (provider) => provider.asked.filter((path) => path === '/token').length - 1;

describe('heartbeat', () => {
  test('refreshes the claims, and ends the session of someone who has left the allowed groups', async () => {
    const { provider, signIn } = await startOidc({ oidcAllowedGroups: 'ops' });
    const { client, me } = await signIn();
    provider.people.set('s-ada', { ...ADA, groups: ['ops', 'dev'] });
    expect(await beat(client)).toBe(BEATING);
    expect((await me()).groups).toEqual(['oidc:dev', 'oidc:ops']);

    provider.people.set('s-ada', { ...ADA, groups: ['dev'] });
    expect(await beat(client)).toBe('/signin');
    expect(await me()).toBeNull();
  });

  test('ends the session when the provider refuses the refresh', async () => {
    const { provider, signIn } = await startOidc();
    const { client, me } = await signIn();
    provider.people.delete('s-ada');
    expect((await client.graphql('mutation { heartbeat { expiresAt } }')).code).toBe('UNAUTHENTICATED');
    expect(await me()).toBeNull();
  });

  test.each([
    ['invalid_request', '/signin'],
    ['invalid_client', BEATING],
    ['temporarily_unavailable', BEATING],
  ])('after a refresh answered with %s, the frame goes to %s', async (error, location) => {
    const { provider, signIn } = await startOidc();
    const { client } = await signIn();
    provider.faults.set('/token', answering(400, JSON.stringify({ error }), { 'content-type': 'application/json' }));
    expect(await beat(client)).toBe(location);
  });

  test('tells the frame to try again when the store is down', async () => {
    const { gatehouse, signIn } = await startOidc();
    const { client } = await signIn();
    jest.spyOn(gatehouse.deps.sessions, 'touch').mockRejectedValueOnce(unavailable('Down.'));
    const { status, headers } = await client.request('/sso_heartbeat');
    expect([status, headers.get('refresh')]).toEqual([503, '60']);
  });

  test.each(['/token', '/me'])('outlasts an outage of %s, and refreshes again afterwards', async (path) => {
    const { provider, signIn } = await startOidc();
    const { client, me } = await signIn();
    provider.faults.set(path, answering(503));
    expect(await beat(client)).toBe(BEATING);
    expect((await me()).groups).toEqual(['oidc:ops']);

    provider.faults.clear();
    provider.people.set('s-ada', { ...ADA, name: 'Countess' });
    await beat(client);
    expect((await me()).name).toBe('Countess');
  });

  test('from many tabs at once never uses a rotating refresh token twice', async () => {
    const { provider, signIn } = await startOidc();
    const { client, me } = await signIn();
    for (let round = 0; round < 4; round++) {
      expect(await Promise.all(Array.from({ length: 8 }, () => beat(client)))).toEqual(Array(8).fill(BEATING));
    }
    expect(refreshes(provider)).toBeGreaterThanOrEqual(4);
    expect((await me()).userId).toBe('Ada');
  });

  test('keeps a session for which there is no refresh token', async () => {
    const { provider, signIn } = await startOidc({}, { issueRefreshToken: () => false });
    expect(await beat((await signIn()).client)).toBe(BEATING);
    expect(refreshes(provider)).toBe(0);
  });
});

test("the store holds none of the provider's tokens in a form that can be used", async () => {
  const { gatehouse, provider, signIn } = await startOidc();
  let issued;
  provider.faults.set('/token', (request, response, serve) => {
    const end = response.end.bind(response);
    response.end = (body) => {
      issued = JSON.parse(body);
      return end(body);
    };
    serve(request, response);
  });
  await signIn();
  const { uid } = await gatehouse.deps.users.findByUserId('ada');
  const [{ sourceData }] = await gatehouse.deps.sessions.listByUser(uid);
  const readable = sourceData + sourceData.split('.').map((part) => Buffer.from(part, 'base64url'));
  for (const token of [issued.refresh_token, issued.id_token, issued.access_token])
    expect(readable).not.toContain(token);
});

describe('logout', () => {
  test('goes through the provider and lands on the sign-in page', async () => {
    const { gatehouse, provider, signIn } = await startOidc();
    const { visitor, me } = await signIn();
    const question = await visitor.go(`${gatehouse.url}/user/logout`);
    expect(question.url).toContain(`${provider.url}/session/end?id_token_hint=`);
    expect(await me()).toBeNull();
    expect((await visitor.submit(question, { logout: 'yes' })).url).toBe(`${gatehouse.url}/signin?#/logout`);
  });

  test('works while the provider is down', async () => {
    const { gatehouse, provider, signIn } = await startOidc();
    const { visitor, me } = await signIn();
    provider.faults.set('*', answering(503));
    expect((await visitor.go(`${gatehouse.url}/logout`)).url).toBe(`${gatehouse.url}/signin?#/logout`);
    expect(await me()).toBeNull();
  });
});

describe('back-channel logout', () => {
  const events = { 'http://schemas.openid.net/event/backchannel-logout': {} };
  const claimsFor = (claims) => ({ aud: 'gatehouse', jti: randomUUID(), events, sub: 's-ada', ...claims });
  const post = async (gatehouse, token) =>
    (await gatehouse.client().request('/logout/connect/back-channel/oidc', { form: { logout_token: token } })).status;

  test('from the provider ends the session of that browser alone', async () => {
    const { provider, signIn } = await startOidc();
    const [laptop, phone] = [await signIn(), await signIn()];
    await laptop.visitor.submit(await laptop.visitor.go(`${provider.url}/session/end`), { logout: 'yes' });
    expect(await laptop.me()).toBeNull();
    expect((await phone.me()).userId).toBe('Ada');
  });

  test("by subject ends all of that person's sessions, and can not be replayed", async () => {
    const { gatehouse, provider, signIn } = await startOidc();
    provider.people.set('s-bo', {});
    const people = [await signIn(), await signIn(), await signIn('s-bo')];
    const token = await provider.sign(claimsFor({}));
    expect(await post(gatehouse, token)).toBe(200);
    expect(await Promise.all(people.map(async ({ me }) => (await me())?.userId))).toEqual([
      undefined,
      undefined,
      's-bo',
    ]);

    const again = await signIn();
    expect(await post(gatehouse, token)).toBe(400);
    expect((await again.me()).userId).toBe('Ada');
  });

  test('refuses whatever is not a fresh logout token for this client', async () => {
    const { gatehouse, provider, signIn } = await startOidc();
    const { me } = await signIn();
    const wrong = [
      { aud: 'other' },
      { iss: 'https://other.example' },
      { events: undefined },
      { events: { other: {} } },
      { nonce: 'n' },
      { jti: undefined },
      { sub: undefined },
      { iat: Math.floor(Date.now() / 1000) - 3600 },
      { exp: 1 },
    ];
    const tokens = await Promise.all(wrong.map((claims) => provider.sign(claimsFor(claims))));
    const forged = await provider.sign(claimsFor({}), { key: { ...newKey(), kid: provider.key.kid } });
    for (const token of [...tokens, forged, '', 'a.b.c']) expect(await post(gatehouse, token)).toBe(400);
    expect((await me()).userId).toBe('Ada');
  });
});
