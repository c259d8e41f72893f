// The questions that come with each of a portal's own requests go round the router. They take the same steps as in pipeline.ts.
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Call } from '../../application/use-case/call.ts';
import type { Refusal } from './refusal.ts';
import { joinBatch } from './request-batch.ts';
import type { Web } from './web.ts';

export interface DirectAnswer {
  readonly status: number;
  /** Its security headers too. */
  readonly headers: Record<string, string | string[]>;
  readonly body: string;
  readonly refusal?: Refusal;
}

/** Serves the requests that it knows, and hands the others on. */
export type FastPath = (web: Web, router: RequestListener) => RequestListener;

type Answer = (call: Call) => Promise<DirectAnswer>;

async function serve(
  raw: IncomingMessage,
  response: ServerResponse,
  route: string,
  web: Web,
  answer: Answer,
): Promise<void> {
  const began = performance.now();
  const requestId = web.clients.requestId(raw);
  const call = web.callers.newCall(raw);
  await joinBatch(raw);

  const { status, headers, body, refusal } = await answer(call);

  headers['x-request-id'] ??= requestId;
  const length = Buffer.byteLength(body);
  headers['content-length'] = `${length}`;
  // Node writes the headers in the body's encoding, and would garble any that is not ASCII.
  response.writeHead(status, headers).end(length === body.length ? body : Buffer.from(body), 'latin1');
  web.log.answered({ requestId, method: raw.method, route, status, ms: performance.now() - began, call, refusal });
}

export function serveDirectly(
  raw: IncomingMessage,
  response: ServerResponse,
  route: string,
  web: Web,
  answer: Answer,
): void {
  // Only writing can fail here, as when an embedding program has answered already.
  serve(raw, response, route, web, answer).catch((error: Error) => response.destroy(error));
}
