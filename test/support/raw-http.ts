import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';

/** For what `fetch` will not send: a Host of one's choice, or a path that it would tidy. */
export async function rawRequest(url, path, { body, ...options }: any = {}) {
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
  const sent = request(url, { path, agent: false, ...options, headers: { ...length, ...options.headers } }).end(body);
  const [response] = await once(sent, 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}
