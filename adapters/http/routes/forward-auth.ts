import type { FastifyReply, FastifyRequest } from 'fastify';
import type { RawQuestion } from '../../../application/access/check-access.ts';
import { badInput, unauthenticated } from '../../../domain/errors.ts';
import { headerOf } from '../client.ts';
import { asksForJson, type Routes, type Web } from '../web.ts';

/** Every parameter but `permission` is a dimension, so a misspelt one is refused rather than ignored. */
function questionOf(query: unknown): RawQuestion | null {
  const { permission, ...on } = query as Record<string, unknown>;
  if (typeof permission === 'string') return { permission, on };
  if (permission === undefined && Object.keys(on).length === 0) return null;
  throw badInput('Give one permission with the resource, or no parameter at all.', 'permission');
}

/** Percent-encodes all but printable ASCII, and `%` itself, so that decoding always gives the text back. */
function headerText(text: string): string {
  return text.replace(/[^ -$&-~]+/g, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));
}

// The proxy's headers need no trust: the address is used only if its host is listed.
function originalUrlOf({ raw }: FastifyRequest): string {
  const [proto, host, uri] = ['proto', 'host', 'uri'].map((part) => headerOf(raw, `x-forwarded-${part}`));
  return proto && host && uri ? `${proto}://${host}${uri}` : (headerOf(raw, 'x-original-url') ?? '');
}

function signInUrl(request: FastifyRequest, { site }: Web): string {
  const returnTo = site.returnTarget(request.raw, originalUrlOf(request));
  return site.absolute(request.raw, returnTo ? `/signin?rd=${encodeURIComponent(returnTo)}` : '/signin');
}

export const forwardAuthRoutes: Routes = (app, web) => {
  const verify = (redirects: boolean) => async (request: FastifyRequest, reply: FastifyReply) => {
    if (!request.call.caller) {
      const location = signInUrl(request, web);
      if (redirects && !asksForJson(request)) return reply.redirect(location);
      // nginx takes only 401 for an answer, and can redirect to this itself.
      reply.header('location', location);
      throw unauthenticated();
    }
    const user = await web.useCases.verifyVisit({ question: questionOf(request.query) }, request.call);
    // All four are sent even when empty, so that the proxy always overwrites what a visitor sent.
    return reply
      .header('remote-user', headerText(user.userId))
      .header('remote-name', headerText(user.name))
      .header('remote-email', headerText(user.email ?? ''))
      .header('remote-groups', user.groups.map((group) => headerText(group).replaceAll(',', '%2C')).join(','))
      .send();
  };
  const options = { config: { caller: 'optional', refusal: 'json' } } as const;
  app.get('/auth/verify', options, verify(false));
  app.get('/auth/forward', options, verify(true));
};
