import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { jest } from '@jest/globals';
import { importJWK, SignJWT } from 'jose';
import { formOf, startLocalServer } from './local-server.ts';

export const CLIENT = { oidcClientId: 'gatehouse', oidcClientSecret: 'a secret: with+signs%20' };
export const AUDIENCE = 'https://gatehouse.example';

// It warns of Node 20 and of its in-memory store.
async function quietly(work) {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  try {
    return await work();
  } finally {
    warn.mockRestore();
  }
}

export function newKey() {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  return { ...privateKey.export({ format: 'jwk' }), kid: randomUUID(), alg: 'ES256' };
}

const clientAt = (url) => ({
  client_id: CLIENT.oidcClientId,
  client_secret: CLIENT.oidcClientSecret,
  grant_types: ['authorization_code', 'refresh_token', 'client_credentials'],
  id_token_signed_response_alg: 'ES256',
  redirect_uris: [`${url}/login/oauth2/code/oidc`],
  post_logout_redirect_uris: [`${url}/signed-out`],
  backchannel_logout_uri: `${url}/logout/connect/back-channel/oidc`,
  backchannel_logout_session_required: true,
});

const configuration = (gatehouseUrl, people, keys) => ({
  clients: [clientAt(gatehouseUrl)],
  jwks: { keys },
  cookies: { keys: ['for tests'] },
  claims: { profile: ['name', 'preferred_username', 'groups', 'staff'], email: ['email'] },
  findAccount: (_, sub) =>
    people.has(sub) ? { accountId: sub, claims: () => ({ sub, ...people.get(sub) }) } : undefined,
  pkce: { required: () => true },
  issueRefreshToken: () => true,
  rotateRefreshToken: true,
  ttl: Object.fromEntries(
    ['AccessToken', 'ClientCredentials', 'Grant', 'IdToken', 'Interaction', 'RefreshToken', 'Session'].map((it) => [
      it,
      3600,
    ]),
  ),
  // By default it calls nothing on loopback. This one calls the Gatehouse under test, and nothing else.
  fetch: (url, { dispatcher: _, ...options }) =>
    String(url).startsWith(`${gatehouseUrl}/`) ? fetch(url, options) : Promise.reject(new Error(`Not ours: ${url}`)),
  // The stock pages load fonts from the internet.
  renderError: (context, out) => {
    context.body = out;
  },
  features: {
    devInteractions: { enabled: false },
    backchannelLogout: { enabled: true },
    clientCredentials: { enabled: true },
    resourceIndicators: {
      getResourceServerInfo: () => ({ scope: '', accessTokenFormat: 'jwt', jwt: { sign: { alg: 'ES256' } } }),
    },
    rpInitiatedLogout: {
      logoutSource: (context, form) => {
        context.body = `${form}<button form="op.logoutForm" name="logout" value="yes">Yes</button>`;
      },
      postLogoutSuccessSource: (context) => {
        context.body = 'Signed out.';
      },
    },
  },
});

async function interact(provider, request, response) {
  if (request.method === 'GET') {
    const form = '<form method="post"><input name="sub"><button>Continue</button></form>';
    return response.writeHead(200, { 'content-type': 'text/html' }).end(form);
  }
  const { sub: accountId } = await formOf(request);
  if (!accountId) return provider.interactionFinished(request, response, { error: 'access_denied' });
  const grant = new provider.Grant({ accountId, clientId: CLIENT.oidcClientId });
  grant.addOIDCScope((await provider.interactionDetails(request, response)).params.scope);
  return provider.interactionFinished(request, response, {
    login: { accountId },
    consent: { grantId: await grant.save() },
  });
}

/** The `oidc-provider` package. It answers once `serve` has told it where Gatehouse is. `people` holds claims by subject. */
export async function startOidcProvider() {
  const { default: Provider } = await quietly(() => import('oidc-provider'));
  const server = await startLocalServer(null);
  const self = {
    url: server.url,
    settings: { oidcIssuer: server.url, ...CLIENT },
    people: new Map(),
    key: newKey(),
    /** The paths asked for. */
    asked: [],
    /** Answers in the provider's place, by path or for all with `*`. */
    faults: new Map(),
    close: server.close,
    async serve(gatehouseUrl, more = {}) {
      const config = { ...configuration(gatehouseUrl, self.people, [self.key]), ...more };
      const provider = await quietly(() => new Provider(server.url, config));
      const callback = provider.callback();
      server.handle = (request, response) => {
        const [path] = request.url.split('?');
        self.asked.push(path);
        const fault = self.faults.get(path) ?? self.faults.get('*');
        if (fault) return fault(request, response, callback);
        return path.startsWith('/interaction/') ? interact(provider, request, response) : callback(request, response);
      };
    },
    /** A JWT of a shape that the provider would not make itself. */
    async sign(claims, { key = self.key, ...header }: any = {}) {
      const iat = Math.floor(Date.now() / 1000);
      return new SignJWT({ iss: server.url, iat, exp: iat + 600, ...claims })
        .setProtectedHeader({ alg: 'ES256', kid: key.kid, ...header })
        .sign(await importJWK(key));
    },
    async accessToken() {
      const credentials = { client_id: CLIENT.oidcClientId, client_secret: CLIENT.oidcClientSecret };
      const body = new URLSearchParams({ grant_type: 'client_credentials', resource: AUDIENCE, ...credentials });
      return (await (await fetch(`${server.url}/token`, { method: 'POST', body })).json()).access_token;
    },
  };
  return self;
}
