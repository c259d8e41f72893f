// The whole answer to a proxy's question, with no need of Fastify.
import type { IncomingMessage } from 'node:http';
import { parse } from 'fast-querystring';
import type { RawQuestion } from '../../../application/access/check-access.ts';
import type { Call } from '../../../application/call.ts';
import { badInput, unauthenticated } from '../../../domain/errors.ts';
import { headerOf } from '../client.ts';
import { HTML, renderPage } from '../pages/layout.ts';
import { errorPage } from '../pages/message-pages.ts';
import { wordsFor } from '../pages/words.ts';
import { challengeFor, type Refusal, refusalBody, refusalOf } from '../refusal.ts';
import { asksForJson, asksForPage, type Web } from '../web.ts';
import { identityHeaders, percentEncoded } from './identity-headers.ts';

/** They differ for a visitor who is not signed in: `verify` answers 401, and `forward` redirects. */
export const FORWARD_AUTH_ROUTES = ['/auth/verify', '/auth/forward'] as const;

export interface ProxyRequest {
  readonly raw: IncomingMessage;
  readonly route: string;
  /** Without its `?`. */
  readonly query: string;
  readonly call: Call;
}

export interface ProxyAnswer {
  readonly status: number;
  readonly headers: Record<string, string>;
  readonly body: string;
  readonly refusal?: Refusal;
}

export async function answerProxy(request: ProxyRequest, web: Web): Promise<ProxyAnswer> {
  const { raw, query, call } = request;
  try {
    await web.callers.identify(raw, call);
    if (!call.caller) return askToSignIn(request, web);
    const user = await web.useCases.verifyRequest({ question: questionOf(parse(query)) }, call);
    return { status: 200, headers: identityHeaders(user), body: '' };
  } catch (error) {
    return refuse(error, raw, web);
  }
}

/** Every parameter but `permission` is a dimension, so a misspelt one is refused rather than ignored. */
function questionOf(query: Record<string, unknown>): RawQuestion | null {
  const { permission, ...on } = query;
  if (typeof permission === 'string') return { permission, on };
  if (permission === undefined && Object.keys(on).length === 0) return null;
  throw badInput('Give one permission with the resource, or no parameter at all.', 'permission');
}

function askToSignIn({ raw, route }: ProxyRequest, web: Web): ProxyAnswer {
  const answer = refuse(unauthenticated(), raw, web);
  const isScript = asksForJson(raw) || (raw.headers.authorization !== undefined && !asksForPage(raw));
  if (isScript) return answer;

  const returnTo = web.site.returnTarget(raw, originalUrlOf(raw));
  const location = web.site.absolute(raw, returnTo ? `/signin?rd=${encodeURIComponent(returnTo)}` : '/signin');
  if (route === '/auth/forward') return { ...answer, status: 302, headers: { location }, body: '' };
  // nginx takes only 401 for an answer, and can redirect to this itself.
  return { ...answer, headers: { ...answer.headers, location } };
}

// The proxy's headers need no trust: the address is used only if its host is listed.
function originalUrlOf(request: IncomingMessage): string {
  const [proto, host, uri] = ['proto', 'host', 'uri'].map((part) => headerOf(request, `x-forwarded-${part}`));
  const url = proto && host && uri ? `${proto}://${host}${uri}` : (headerOf(request, 'x-original-url') ?? '');
  // Some clients send an address unencoded, and Node reads each byte of a header as one character.
  return url.replace(/[\x80-\xff]+/g, (run) => percentEncoded(Buffer.from(run, 'latin1')));
}

function refuse(error: unknown, request: IncomingMessage, web: Web): ProxyAnswer {
  const cause = refusalOf(error);
  const { status, retryAfterSeconds } = cause;
  // The proxy logs its own 401 and 403.
  const refusal = { ...cause, isRoutine: status === 401 || status === 403 };
  const headers: Record<string, string> = { 'content-type': 'application/json; charset=utf-8' };
  if (status === 401) headers['www-authenticate'] = challengeFor(request.headers.authorization);
  if (retryAfterSeconds !== undefined) headers['retry-after'] = `${retryAfterSeconds}`;
  if (!asksForPage(request)) return { status, headers, body: JSON.stringify(refusalBody(refusal)), refusal };

  // The proxy shows this page on the portal's host, so its links and styles must name Gatehouse's own.
  const origin = web.site.origin(request);
  headers['content-type'] = HTML;
  headers['content-security-policy'] =
    `default-src 'none'; style-src ${origin}; img-src ${origin}; frame-ancestors 'self'`;
  const context = { words: wordsFor(request, web), base: origin + web.site.prefix(request) };
  return { status, headers, body: renderPage(context, errorPage(refusal)), refusal };
}
