import { setTimeout as sleep } from 'node:timers/promises';
import { SignJWT, UnsecuredJWT } from 'jose';
import { answering } from '../../support/local-server.ts';
import { ADA, startOidc } from '../../support/oidc.ts';
import { AUDIENCE, newKey } from '../../support/oidc-provider.ts';

const GOOD = { aud: AUDIENCE, sub: 's-ada', preferred_username: 'Ada' };

/** The user's id, or the status of the refusal. */
async function whoIs(gatehouse, token) {
  const response = await gatehouse.client({ authorization: `Bearer ${token}` }).request('/user');
  return response.ok ? (await response.json()).userId : response.status;
}

test("takes the provider's own access token only when an audience is set", async () => {
  const [on, off] = [await startOidc({ oidcAudience: AUDIENCE }), await startOidc()];
  expect(await whoIs(on.gatehouse, await on.provider.accessToken())).toBe('gatehouse');
  expect(await whoIs(off.gatehouse, await off.provider.accessToken())).toBe(401);
});

test('a JWT without the name claims finds its account by subject, and erases nothing', async () => {
  const { gatehouse, provider, signIn } = await startOidc({ oidcAudience: AUDIENCE, oidcUserIdClaim: 'email' });
  const { me } = await signIn();
  expect(await whoIs(gatehouse, await provider.sign({ aud: AUDIENCE, sub: 's-ada' }))).toBe(ADA.email);
  expect(await me()).toMatchObject({ name: ADA.name, email: ADA.email, groups: ['oidc:ops'] });
  expect(await whoIs(gatehouse, await provider.sign({ aud: AUDIENCE, sub: 's-new' }))).toBe(403);
});

test('refuses a JWT that is wrong in any one way', async () => {
  const { gatehouse, provider } = await startOidc({ oidcAudience: AUDIENCE });
  const whole = { ...GOOD, iss: provider.url, exp: 9e9 };
  const wrong = {
    audience: provider.sign({ ...GOOD, aud: 'other' }),
    issuer: provider.sign({ ...GOOD, iss: 'https://other.example' }),
    expired: provider.sign({ ...GOOD, exp: 1 }),
    endless: provider.sign({ ...GOOD, exp: undefined }),
    early: provider.sign({ ...GOOD, nbf: 9e9 }),
    nobody: provider.sign({ ...GOOD, sub: undefined }),
    idToken: provider.sign({ ...GOOD, nonce: 'n' }),
    logoutToken: provider.sign({ ...GOOD, events: {} }),
    typedLogoutToken: provider.sign(GOOD, { typ: 'logout+jwt' }),
    boundToKey: provider.sign({ ...GOOD, cnf: { jkt: 'x' } }),
    forged: provider.sign(GOOD, { key: { ...newKey(), kid: provider.key.kid } }),
    unsigned: new UnsecuredJWT(whole).encode(),
    symmetric: new SignJWT(whole).setProtectedHeader({ alg: 'HS256' }).sign(new Uint8Array(32)),
  };
  for (const [fault, token] of Object.entries(wrong))
    expect([fault, await whoIs(gatehouse, await token)]).toEqual([fault, 401]);
  expect(await whoIs(gatehouse, await provider.sign(GOOD))).toBe('Ada');
  expect(await whoIs(gatehouse, await provider.sign({ ...GOOD, sub: 's-x', preferred_username: 'apollo' }))).toBe(409);
});

test('a real ID token is no access token, even when the audience is the client id', async () => {
  const { gatehouse, provider, signIn } = await startOidc({ oidcAudience: 'gatehouse' });
  const logout = await (await signIn()).client.request('/logout');
  const idToken = new URL(logout.headers.get('location')).searchParams.get('id_token_hint');
  expect(await whoIs(gatehouse, idToken)).toBe(401);
  expect(await whoIs(gatehouse, await provider.sign({ ...GOOD, aud: 'gatehouse' }))).toBe(401);
  expect(await whoIs(gatehouse, await provider.sign({ ...GOOD, aud: 'gatehouse', scope: 'api' }))).toBe('Ada');
});

test('follows a rotation of the keys, and calls keys that can not be fetched an outage', async () => {
  const { gatehouse, provider } = await startOidc({ oidcAudience: AUDIENCE });
  const old = await provider.sign(GOOD);
  provider.faults.set('/jwks', answering(404));
  expect(await whoIs(gatehouse, old)).toBe(503);
  provider.faults.clear();
  expect(await whoIs(gatehouse, old)).toBe('Ada');

  provider.key = newKey();
  await provider.serve(gatehouse.url);
  await sleep(1100);
  expect(await whoIs(gatehouse, await provider.sign(GOOD))).toBe('Ada');
  expect(await whoIs(gatehouse, old)).toBe(401);
});
