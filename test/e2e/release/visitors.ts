// The browsers, clients and passkeys with which a store is filled, and which come back to it later.
import { createPrivateKey } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { Client } from '../../support/client.ts';
import { SoftPasskey } from '../../support/factors.ts';
import { Jar } from '../../support/jar.ts';
import { RelyingParty } from '../provider/relying-party.ts';
import { PASSWORDS, SSO, WIKI } from './scene.ts';

/** It passes Gatehouse's own addresses on, and asks about any other. */
function proxyTo(serverUrl) {
  return async (url, { method = 'GET', headers = {}, body }: any = {}) => {
    const { origin, host, pathname, search } = new URL(url);
    const forwarded = { 'x-forwarded-proto': 'https', 'x-forwarded-host': host, 'x-forwarded-for': '192.0.2.1' };
    const asked = { 'x-forwarded-uri': pathname + search, 'x-forwarded-method': method };
    const sent =
      origin === SSO
        ? request(serverUrl + pathname + search, { method, headers: { ...forwarded, ...headers } }).end(body)
        : request(`${serverUrl}/auth/portal/forward`, { headers: { ...forwarded, ...asked, ...headers } }).end();
    const [response] = await once(sent, 'response');
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  };
}

export function visitorsOf(url) {
  const send = proxyTo(url);
  return {
    client: () => new Client(url),
    signIn: (username, password = PASSWORDS.others) => new Client(url).signIn(username, password),
    byToken: (secret) => new Client(url, { authorization: `Bearer ${secret}` }),
    browser: (cookies = []): any => Object.assign(new Jar(send), { cookies }),
    wiki: (secret) => new RelyingParty(send, SSO, 'wiki', `${WIKI}/cb`, secret),
  };
}

export const describePasskey = ({ id, keys, userHandle }) => ({
  id: id.toString('hex'),
  key: keys.privateKey.export({ format: 'jwk' }),
  userHandle,
});

export const passkeyFrom = ({ id, key, userHandle }) =>
  Object.assign(new SoftPasskey(SSO), {
    id: Buffer.from(id, 'hex'),
    keys: { privateKey: createPrivateKey({ key, format: 'jwk' }) },
    userHandle,
  });

export async function signInWithPasskey(client, passkey) {
  const { beginPasskeySignIn } = await client.data('mutation { beginPasskeySignIn }');
  await client.data('mutation($response: String!) { signInWithPasskey(response: $response) { userId } }', {
    response: passkey.get(beginPasskeySignIn),
  });
  return client;
}

/** Runs one mutation, and gives its answer. */
export const change = async (client, field) => (await client.data(`mutation { done: ${field} }`)).done;
