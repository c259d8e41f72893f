import type { FastifyReply, FastifyRequest } from 'fastify';
import { unauthenticated } from '../../../domain/errors.ts';
import { headerOf } from '../client.ts';
import { identityHeaders, percentEncoded, questionOf } from '../forward-auth.ts';
import { asksForJson, asksForPage, type Routes, type Web } from '../web.ts';

// The proxy's headers need no trust: the address is used only if its host is listed.
function originalUrlOf({ raw }: FastifyRequest): string {
  const [proto, host, uri] = ['proto', 'host', 'uri'].map((part) => headerOf(raw, `x-forwarded-${part}`));
  const url = proto && host && uri ? `${proto}://${host}${uri}` : (headerOf(raw, 'x-original-url') ?? '');
  // Some clients send an address unencoded, and Node reads each byte of a header as one character.
  return url.replace(/[\x80-\xff]+/g, (run) => percentEncoded(Buffer.from(run, 'latin1')));
}

function signInUrl(request: FastifyRequest, { site }: Web): string {
  const returnTo = site.returnTarget(request.raw, originalUrlOf(request));
  return site.absolute(request.raw, returnTo ? `/signin?rd=${encodeURIComponent(returnTo)}` : '/signin');
}

/** A sign-in page is of no use to a script. */
function isScript(request: FastifyRequest): boolean {
  return asksForJson(request) || (request.headers.authorization !== undefined && !asksForPage(request));
}

export const forwardAuthRoutes: Routes = (app, web) => {
  const verify = (redirects: boolean) => async (request: FastifyRequest, reply: FastifyReply) => {
    if (!request.call.caller) {
      if (isScript(request)) throw unauthenticated();
      const location = signInUrl(request, web);
      if (redirects) return reply.redirect(location);
      // nginx takes only 401 for an answer, and can redirect to this itself.
      reply.header('location', location);
      throw unauthenticated();
    }
    const user = await web.useCases.verifyRequest({ question: questionOf(request.query) }, request.call);
    return reply.headers(identityHeaders(user)).send();
  };
  const options = { config: { caller: 'optional', refusal: 'json', decides: true } } as const;
  app.get('/auth/verify', options, verify(false));
  app.get('/auth/forward', options, verify(true));
};
