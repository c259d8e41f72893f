import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';

/** For what `fetch` will not send: a Host of one's choice, or a path that it would tidy. */
export async function rawRequest(url, path, { body, ...options } = {}) {
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
  const sent = request(url, {
    path,
    agent: false,
    maxHeaderSize: 64 * 1024,
    ...options,
    headers: { ...length, ...options.headers },
  }).end(body);
  // A server that refuses a request by its headers may hang up while the rest is being sent.
  sent.on('error', () => {});
  const [response] = await once(sent, 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}
