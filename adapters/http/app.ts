import type { IncomingMessage, ServerResponse } from 'node:http';
import formBody from '@fastify/formbody';
import { type FastifyInstance, type FastifyRequest, fastify } from 'fastify';
import { anonymousCall, type Call } from '../../application/call.ts';
import { badInput, forbidden, notFound, unauthenticated } from '../../domain/errors.ts';
import type { Metrics } from '../system/metrics.ts';
import { Clients, isDirectLoopback } from './client.ts';
import { type CookieSettings, Cookies } from './cookies.ts';
import { type Attempt, withFastPath } from './fast-path.ts';
import { refuseForeignWrite } from './origin-check.ts';
import { restoreParsedBody } from './parsed-body.ts';
import { sendRefusal } from './refusals.ts';
import { joinBatch } from './request-batch.ts';
import { requestInfoOf } from './request-info.ts';
import { ALL_ROUTES } from './routes/index.ts';
import { Site } from './site.ts';
import type { Web } from './web.ts';

export const MAX_BODY_BYTES = 1024 * 1024;

const SAFE_HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'self'; base-uri 'none'; object-src 'none'; frame-ancestors 'self'",
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'SAMEORIGIN',
};

export interface HttpOptions extends Omit<Web, 'site' | 'cookies'> {
  readonly settings: CookieSettings & { readonly trustedProxies: readonly string[] };
  readonly metrics: Metrics;
}

export interface HttpApp {
  readonly handler: (request: IncomingMessage, response: ServerResponse) => void;
  /** Each as "METHOD /path". */
  readonly routes: readonly string[];
  /** For a request that the handler does not serve. */
  callOf(request: IncomingMessage): Promise<Call>;
}

function noSchemas(): never {
  throw new Error('Routes check their own input, and take no JSON schema.');
}

function createServer(web: Web, clients: Clients): FastifyInstance {
  const isRoute = (method: string, url: string): boolean => app.hasRoute({ method, url: url.replace(/\?.*/s, '') });
  const app: FastifyInstance = fastify({
    bodyLimit: MAX_BODY_BYTES,
    // Fastify's own would load a hundred modules at start-up.
    schemaController: { compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas } },
    routerOptions: { maxParamLength: 2048 },
    genReqId: (request) => clients.requestId(request),
    // A proxy may strip the prefix or leave it. Under the prefix /auth, /auth/verify has been stripped already.
    rewriteUrl: ({ url = '/', method = 'GET' }) => {
      const stripped = web.site.withoutPrefix(url);
      return stripped === null || (isRoute(method, url) && !isRoute(method, stripped)) ? url : stripped;
    },
    frameworkErrors: (_, request, reply) => {
      sendRefusal(badInput('The address is not valid.'), request, reply.headers(SAFE_HEADERS), web);
    },
  });
  return app;
}

function observeRequests(app: FastifyInstance, { logger, metrics }: HttpOptions): void {
  app.addHook('onResponse', (request, reply, done) => {
    const { statusCode: status, elapsedTime: ms } = reply;
    const route = request.routeOptions.url ?? 'unknown';
    metrics.observeRequest(route, status, ms / 1000);
    const isDecision = (status === 401 || status === 403) && request.routeOptions.config.decides;
    const level = status >= 400 && !isDecision ? 'info' : 'debug';
    // The route's pattern and not the address, whose query may hold a ticket or a password.
    if (logger.isLevelEnabled(level)) {
      const who = { user: request.call?.caller?.userId, address: request.call?.address };
      logger[level](
        { requestId: request.id, method: request.method, route, status, ms: Math.round(ms), ...who },
        'Answered.',
      );
    }
    done();
  });
}

export async function createHttpApp(options: HttpOptions): Promise<HttpApp> {
  const { settings, useCases, methods } = options;
  const clients = new Clients(settings.trustedProxies);
  const site = new Site(settings);
  const web: Web = { ...options, site, cookies: new Cookies(settings, site, clients) };

  const callOf = async (request: IncomingMessage, isAnonymous = false): Promise<Call> => {
    if (methods.isOpen && !isDirectLoopback(request)) {
      throw forbidden('The default profile has no sign-in, so it serves only direct requests from its own machine.');
    }
    const info = requestInfoOf(request, clients, web.cookies, isAnonymous);
    const call = anonymousCall(info);
    if (!isAnonymous) await useCases.identify(info, call);
    return call;
  };

  const attempts = new WeakMap<IncomingMessage, Attempt>();
  const takesBody = ({ method }: FastifyRequest): boolean => method !== 'GET' && method !== 'HEAD';
  const admit = async (request: FastifyRequest, isAnonymous: boolean): Promise<void> => {
    const attempt = attempts.get(request.raw);
    if (attempt?.call) request.call = attempt.call;
    if (attempt && 'error' in attempt) throw attempt.error;
    request.call = attempt?.call ?? (await callOf(request.raw, isAnonymous));
    if (!request.routeOptions.config.caller && !request.call.caller) throw unauthenticated();
  };

  const app = createServer(web, clients);
  const routes: string[] = [];
  app.decorateRequest('call');
  app.addHook('onRoute', ({ method, url }) => void routes.push(...[method].flat().map((name) => `${name} ${url}`)));
  app.addHook('onRequest', async (request, reply) => {
    if (!attempts.has(request.raw)) await joinBatch(request.raw);
    const { caller, anyOrigin } = request.routeOptions.config;
    reply.headers(SAFE_HEADERS).header('x-request-id', request.id);
    if (!anyOrigin) refuseForeignWrite(request.raw, clients, settings.publicUrl);
    await admit(request, caller === 'ignored' || (caller === 'optional' && takesBody(request)));
  });
  // The sender decides when the body ends, and may have lost their rights by then.
  app.addHook('preValidation', async (request) => {
    if (takesBody(request) && request.routeOptions.config.caller !== 'ignored') await admit(request, false);
  });
  app.addHook('preParsing', (request, _, payload, done) => done(null, restoreParsedBody(request.raw) ?? payload));
  observeRequests(app, options);
  app.setErrorHandler((error, request, reply) => sendRefusal(error, request, reply, web));
  app.setNotFoundHandler(() => {
    throw notFound('There is no such route.');
  });
  app.register(formBody);
  for (const addRoutes of ALL_ROUTES) addRoutes(app, web);
  await app.ready();

  const route = (request: IncomingMessage, response: ServerResponse, attempt?: Attempt): void => {
    if (attempt) attempts.set(request, attempt);
    app.routing(request, response);
  };
  const { logger, metrics } = options;
  const logsEveryRequest = logger.isLevelEnabled('debug');
  const quickly = withFastPath({ useCases, metrics, clients, callOf, route });
  return {
    handler: logsEveryRequest ? (request, response) => route(request, response) : quickly,
    routes,
    callOf: (request) => callOf(request),
  };
}
