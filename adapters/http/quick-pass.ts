import type { IncomingMessage, ServerResponse } from 'node:http';
import { parse } from 'fast-querystring';
import type { Call } from '../../application/call.ts';
import type { UseCases } from '../container/use-cases/index.ts';
import type { Metrics } from '../system/metrics.ts';
import type { Clients } from './client.ts';
import { inStepWithOthers } from './in-step.ts';
import { identityHeaders, questionOf } from './visits.ts';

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
  /** Fastify, for everything but a visitor who may pass. */
  route(request: IncomingMessage, response: ServerResponse, attempt?: Attempt): void;
}

/** Letting a visitor pass is most of what Gatehouse does and needs no body, so it goes round Fastify, a sixth cheaper. */
export function withQuickPass(parts: Parts): (request: IncomingMessage, response: ServerResponse) => void {
  const { useCases, metrics, clients, callOf, route } = parts;

  async function pass(request: IncomingMessage, response: ServerResponse, path: string, query: string): Promise<void> {
    const began = performance.now();
    let call: Call | undefined;
    try {
      await inStepWithOthers(request);
      call = await callOf(request);
      if (!call.caller) return route(request, response, { call });
      const headers = identityHeaders(await useCases.verifyVisit({ question: questionOf(parse(query)) }, call));
      headers['cache-control'] = 'no-store';
      headers['content-length'] = '0';
      headers['x-request-id'] = clients.requestId(request);
      response.writeHead(200, headers).end();
      metrics.observeRequest(path, 200, (performance.now() - began) / 1000);
    } catch (error) {
      route(request, response, { call, error });
    }
  }

  return (request, response) => {
    const [, path, query = ''] = (request.method === 'GET' && PROXY_QUESTION.exec(request.url ?? '')) || [];
    if (path) void pass(request, response, path, query);
    else route(request, response);
  };
}
