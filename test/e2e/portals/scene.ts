import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { jest } from '@jest/globals';
import { PASSWORD, TestClock } from '../../support/gatehouse.ts';
import { Jar } from '../../support/jar.ts';
import { ownServer } from '../../support/running.ts';
import { foundCompany } from './company.ts';

export const [SSO, WIKI, TOOLS] = ['https://sso.corp.test', 'https://wiki.corp.test', 'https://tools.other.test/tools'];

/** With the path and the headers exactly as given. */
export async function rawAsk(server, path, { method = 'GET', headers = {}, body }: any = {}) {
  const { hostname: host, port } = new URL(server.url);
  const [response] = await once(request({ host, port, path, method, headers, agent: false }).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** What a proxy does: it passes Gatehouse's own addresses on, and asks about any other. */
export function proxyOf(server, route = '/auth/portal/forward') {
  return (url, { method = 'GET', headers = {}, body }: any = {}) => {
    const [, proto, host, uri] = /^(https?):\/\/([^/]+)([^#]*)/.exec(url);
    const forwarded = {
      'x-forwarded-proto': proto,
      'x-forwarded-host': host,
      'x-forwarded-for': '192.0.2.1',
      ...headers,
    };
    if (host === new URL(SSO).host) return rawAsk(server, uri, { method, headers: forwarded, body });
    return rawAsk(server, route, {
      headers: { 'x-forwarded-uri': uri || '/', 'x-forwarded-method': method, ...forwarded },
    });
  };
}

export async function openScene({ overrides, ...settings }: any = {}) {
  const clock = new TestClock();
  const server = await ownServer({
    publicUrl: SSO,
    trustedProxies: 'loopback',
    overrides: { Clock: clock, ...overrides },
    ...settings,
  });
  const send = proxyOf(server);
  return {
    server,
    clock,
    send,
    admin: await server.admin(),
    warnings: jest.spyOn(server.deps.logger, 'warn').mock.calls,
    ...(await foundCompany(server, { wiki: WIKI, tools: TOOLS })),
    /** A browser in which they have opened the address, and signed in on the way. */
    async browserOf(username, url = `${WIKI}/`) {
      const jar = new Jar(send);
      await jar.submit(await jar.open(url), { username, password: PASSWORD });
      return jar;
    },
  };
}

export const userOf = ({ status, headers }) => (status === 200 ? headers['remote-user'] : status);

/** To the server that the address names. */
export const direct = (url, options?) => rawAsk({ url }, url.slice(new URL(url).origin.length), options);
