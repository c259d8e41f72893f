import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { joinBatch } from '../request-batch.ts';
import { SECURITY_HEADERS } from '../security-headers.ts';
import type { Web } from '../web.ts';
import { answerProxy, FORWARD_AUTH_ROUTES } from './answer.ts';

const COMMON_HEADERS = Object.entries(SECURITY_HEADERS);

async function serve(
  raw: IncomingMessage,
  response: ServerResponse,
  route: string,
  query: string,
  web: Web,
): Promise<void> {
  const began = performance.now();
  const requestId = web.clients.requestId(raw);
  const call = web.callers.newCall(raw);
  await joinBatch(raw);

  const { status, headers, body, refusal } = await answerProxy({ raw, route, query, call }, web);

  for (const [name, value] of COMMON_HEADERS) headers[name] ??= value;
  headers['x-request-id'] = requestId;
  headers['content-length'] = `${Buffer.byteLength(body)}`;
  response.writeHead(status, headers).end(body);
  web.log.answered({ requestId, method: 'GET', route, status, ms: performance.now() - began, call, refusal });
}

/** A proxy's question is most of what Gatehouse is asked, so in its usual spelling it goes round the router. */
export function withFastPath(web: Web, router: RequestListener): RequestListener {
  return (request, response) => {
    const { method, url = '' } = request;
    const mark = url.indexOf('?');
    const path = mark < 0 ? url : url.slice(0, mark);
    const route = method === 'GET' && !url.includes('#') && FORWARD_AUTH_ROUTES.find((it) => it === path);
    if (!route) return router(request, response);
    // Only writing can fail here, as when an embedding program has answered already.
    serve(request, response, route, url.slice(path.length + 1), web).catch((error: Error) => response.destroy(error));
  };
}
