import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { request as requestOverTls } from 'node:https';
import type { AddressInfo } from 'node:net';
import { send } from './proxies.ts';

export const BALANCER = '127.0.0.9';

/**
 * A load balancer before the proxy at that address. Like most, it adds its visitor to X-Forwarded-For and passes every
 * other header on. Returns a `send` that goes through it.
 */
export async function startBalancer(proxyUrl: string) {
  const { protocol, port } = new URL(proxyUrl);
  const server = createServer((incoming, response) => {
    const { method, url: path, headersDistinct, socket } = incoming;
    const hops = [...(headersDistinct['x-forwarded-for'] ?? []), socket.remoteAddress].join(', ');
    const headers = { ...headersDistinct, host: incoming.headers.host, 'x-forwarded-for': hops };
    const options = { host: '127.0.0.1', port, localAddress: BALANCER, method, path, headers, agent: false };
    const onward = protocol === 'https:' ? requestOverTls({ ...options, rejectUnauthorized: false }) : request(options);
    onward.on('response', (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
    incoming.pipe(onward.on('error', (error) => response.destroy(error)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const own = (server.address() as AddressInfo).port;
  return { send: (url, options?) => send(own, url, options), close: () => server.close().closeAllConnections() };
}
