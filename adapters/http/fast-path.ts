import type { IncomingMessage, ServerResponse } from 'node:http';
import { parse } from 'fast-querystring';
import type { Call } from '../../application/call.ts';
import type { UseCases } from '../../application/use-cases.ts';
import { hasCode } from '../../domain/errors.ts';
import type { Metrics } from '../system/metrics.ts';
import type { Clients } from './client.ts';
import { identityHeaders, questionOf } from './forward-auth.ts';
import { refusalBody } from './refusals.ts';
import { joinBatch } from './request-batch.ts';
import { asksForPage } from './web.ts';

const PROXY_QUESTION = /^(\/auth\/(?:verify|forward))(?:\?([^#]*))?$/;

/** How far a request got, so that Fastify neither checks a password nor reads the store a second time. */
export interface Attempt {
  readonly call: Call | undefined;
  readonly error?: unknown;
}

interface Parts {
  readonly useCases: UseCases;
  readonly metrics: Metrics;
  readonly clients: Clients;
  callOf(request: IncomingMessage): Promise<Call>;
  /** Fastify, for everything else. */
  route(request: IncomingMessage, response: ServerResponse, attempt?: Attempt): void;
}

/** A proxy's question is most of what Gatehouse is asked, so a plain yes or no goes round Fastify. */
export function withFastPath(parts: Parts): (request: IncomingMessage, response: ServerResponse) => void {
  const { useCases, metrics, clients, callOf, route } = parts;

  async function pass(request: IncomingMessage, response: ServerResponse, path: string, query: string): Promise<void> {
    const began = performance.now();
    const answer = (status: number, headers: Record<string, string>, body = ''): void => {
      headers['cache-control'] = 'no-store';
      headers['content-length'] = `${Buffer.byteLength(body)}`;
      headers['x-request-id'] = clients.requestId(request);
      response.writeHead(status, headers).end(body);
      metrics.observeRequest(path, status, (performance.now() - began) / 1000);
    };
    let call: Call | undefined;
    try {
      await joinBatch(request);
      call = await callOf(request);
      if (!call.caller) return route(request, response, { call });
      answer(200, identityHeaders(await useCases.verifyRequest({ question: questionOf(parse(query)) }, call)));
    } catch (error) {
      if (!hasCode(error, 'FORBIDDEN') || asksForPage(request)) return route(request, response, { call, error });
      const body = JSON.stringify(refusalBody({ status: 403, code: error.code, message: error.message }));
      answer(403, { 'content-type': 'application/json; charset=utf-8', 'x-content-type-options': 'nosniff' }, body);
    }
  }

  return (request, response) => {
    const [, path, query = ''] = (request.method === 'GET' && PROXY_QUESTION.exec(request.url ?? '')) || [];
    if (path) void pass(request, response, path, query);
    else route(request, response);
  };
}
