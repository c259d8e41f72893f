// Gatehouse as an AuthZEN 1.0 policy decision point. All but its addresses is loaded at the first question.
import type { IncomingMessage } from 'node:http';
import type { Call } from '../../application/use-case/call.ts';
import { ENDPOINTS } from '../http/authzen-paths.ts';
import { type DirectAnswer, type FastPath, serveDirectly } from '../http/direct-answer.ts';
import { inOwnScope } from '../http/scope.ts';
import type { Routes, Web } from '../http/web.ts';
import { type Endpoint, METADATA_PATH, metadataOf, requestIdOf } from './endpoints.ts';

const BY_PATH = new Map(Object.entries(ENDPOINTS).map(([endpoint, path]) => [path, endpoint as Endpoint]));

// No cookie counts here, and the answer identifies the caller itself.
const config = { caller: 'ignored', refusal: 'json', anyOrigin: true } as const;

let loaded: typeof import('./answer.ts') | undefined;

function answer(endpoint: Endpoint, raw: IncomingMessage, call: Call, web: Web): Promise<DirectAnswer> {
  if (loaded) return loaded.answerProgram(endpoint, raw, call, web);
  return import('./answer.ts').then((module) => {
    loaded = module;
    return answer(endpoint, raw, call, web);
  });
}

/** A portal asks with each of its own requests, so the usual spelling goes round the router. */
export const authzenFastPath: FastPath = (web, router) => (raw, response) => {
  const { method, url = '' } = raw;
  const endpoint = method === 'POST' && (BY_PATH.get(url) ?? BY_PATH.get(web.site.withoutPrefix(url) ?? ''));
  if (!endpoint) return router(raw, response);
  serveDirectly(raw, response, ENDPOINTS[endpoint], web, (call) => answer(endpoint, raw, call, web));
};

export const authzenRoutes: Routes = (app, web) => {
  // The specification puts a path prefix after the well-known part.
  const prefix = web.site.publicUrl?.pathname.replace(/\/$/, '') ?? '';
  for (const url of new Set([METADATA_PATH, METADATA_PATH + prefix])) {
    app.get(url, { config }, ({ raw }, reply) =>
      reply.headers(requestIdOf(raw)).send(metadataOf(web.site.issuer(raw))),
    );
  }

  // In a scope of its own, because the answer reads the body itself.
  inOwnScope(app, 'authzen', async (scope) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', (_, __, done) => done(null));
    for (const [url, endpoint] of BY_PATH) {
      scope.post(url, { config }, async (request, reply) => {
        const { status, headers, body, refusal } = await answer(endpoint, request.raw, request.call, web);
        request.refusal = refusal;
        return reply.code(status).headers(headers).send(body);
      });
    }
  });
};
