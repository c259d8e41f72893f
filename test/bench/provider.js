// Gatehouse as an OpenID Connect provider, on the store with 1,000 portals.
import assert from 'node:assert/strict';
import { hash } from 'node:crypto';
import { openStore } from '../../dist/adapters/container/stores.js';
import { nodeSecrets } from '../../dist/adapters/system/node-secrets.js';
import * as data from './dataset.js';
import { CLIENT_SECRET, PORTALS } from './portals.js';
import { spread } from './workloads.js';

const SIGN_INS = 1000;
const AT_ONCE = 8;
const { newId, digest } = nodeSecrets;

const accessTokenOf = (user) => hash('sha256', `access ${user}`, 'base64url');

/** Gives each session an access token at one portal. Returns the store's URL. */
export async function withAccessTokens(url) {
  const store = await openStore({ store: url, storeTimeout: 60_000 }, { isBulk: true });
  const expiresAt = Date.now() + 86_400_000;
  for (const user of data.signedInUsers(data.LARGE)) {
    const session = await store.sessions.findByHash(digest(data.sessionSecretOf(user)));
    const portal = await store.portals.findByName(`portal-${data.draw(`client ${user}`) % PORTALS}`);
    const { id: sessionId, secretHash: sessionHash, epoch: sessionEpoch, userUid } = session;
    const at = { portalUid: portal.uid, portalHost: new URL(portal.url).host, issuer: 'http://127.0.0.1' };
    const family = {
      id: newId(),
      sessionId,
      sessionHash,
      sessionEpoch,
      userUid,
      ...at,
      subject: userUid,
      sid: sessionId,
      authenticatedAt: session.createdAt,
      turn: 1,
      expiresAt,
    };
    const payload = {
      iat: 1_800_000_000,
      exp: 1_800_000_600,
      accountId: userUid,
      grantId: 'family',
      gty: 'authorization_code',
      sessionUid: newId(),
      sid: sessionId,
      kind: 'AccessToken',
      clientId: portal.name,
      scope: 'openid profile email groups',
    };
    const token = {
      secretHash: digest(accessTokenOf(user)),
      kind: 'access',
      chainId: family.id,
      turn: 1,
      data: JSON.stringify(payload),
      expiresAt,
    };
    await Promise.all([store.tokenFamilies.insert(family), store.clientTokens.insert(token)]);
  }
  await store.close();
  return url;
}

export function userinfo() {
  const users = data.signedInUsers(data.LARGE);
  const requests = spread(users, users.length, (user) => ({
    kind: 0,
    path: '/oidc/userinfo',
    headers: { authorization: `Bearer ${accessTokenOf(user)}` },
    check(body) {
      const claims = JSON.parse(body);
      assert.deepEqual(
        [claims.preferred_username, claims.groups.length],
        [data.userIdOf(user), new Set(data.groupsOf(data.LARGE, user)).size],
      );
    },
  }));
  return { kinds: [[200, '"areas":["main"']], requests };
}

async function signInAndRefresh(url, user, portal) {
  const client = { client_id: `portal-${portal}`, redirect_uri: `https://portal-${portal}.example.com/callback` };
  const headers = { cookie: `SESSION=${data.sessionSecretOf(user)}` };
  const query = new URLSearchParams({ ...client, response_type: 'code', scope: 'openid' });
  const redirect = await fetch(`${url}/oidc/authorize?${query}`, { headers, redirect: 'manual' });
  await redirect.text();
  const ask = async (fields) => {
    const body = new URLSearchParams({ ...client, client_secret: CLIENT_SECRET, ...fields });
    return (await fetch(`${url}/oidc/token`, { method: 'POST', body })).json();
  };
  const { refresh_token } = await ask({
    grant_type: 'authorization_code',
    code: new URL(redirect.headers.get('location')).searchParams.get('code'),
  });
  const { id_token } = await ask({ grant_type: 'refresh_token', refresh_token });
  assert.equal(JSON.parse(Buffer.from(id_token.split('.')[1], 'base64url')).preferred_username, data.userIdOf(user));
}

/** Whole sign-ins through the library, each with a refresh. Returns how many it took in a second. */
export async function signInToClients({ url }) {
  const users = data.signedInUsers(data.LARGE).slice(0, SIGN_INS);
  const began = performance.now();
  await Promise.all(
    data.range(AT_ONCE, async () => {
      while (users.length > 0) await signInAndRefresh(url, users.pop(), users.length % PORTALS);
    }),
  );
  return (SIGN_INS * 1000) / (performance.now() - began);
}
