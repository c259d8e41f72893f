// The page first asked for travels in a cookie, because scripts written for Apollo expect a redirect to plain /signin.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { fieldOf, type Web } from './web.ts';

const COOKIE = 'GATEHOUSE_RETURN';
const LIFETIME_SECONDS = 15 * 60;

/** The sign-in page's path, from which the visitor will go on to the target. One too long for the cookie goes in the query. */
export function signInPathFor(reply: FastifyReply, target: string | null, { cookies }: Web): string {
  const isKept = target === null || cookies.remember(reply, COOKIE, target, LIFETIME_SECONDS);
  return isKept ? '/signin' : `/signin?rd=${encodeURIComponent(target)}`;
}

export function forgetReturn(reply: FastifyReply, { cookies }: Web): void {
  cookies.forget(reply, COOKIE);
}

/** From the field `rd`, else the cookie; null unless it is a place to which Gatehouse may send people. */
export function returnTargetOf(request: FastifyRequest, { site, cookies }: Web): string | null {
  const asked = fieldOf(request.body, 'rd') ?? fieldOf(request.query, 'rd') ?? cookies.read(request.raw, COOKIE);
  return site.returnTarget(request.raw, asked);
}

/** A page's own requests, for an icon or a hidden frame, must not displace the page. */
function isNavigation({ method, headers, url }: FastifyRequest): boolean {
  const isDocument = (headers['sec-fetch-dest'] ?? 'document') === 'document';
  return (
    method === 'GET' && isDocument && !/^\/(favicon|apple-touch-icon|\.well-known|sso_heartbeat|default_sso_)/.test(url)
  );
}

export function sendToSignIn(request: FastifyRequest, reply: FastifyReply, web: Web): FastifyReply {
  const { raw, url } = request;
  const target = isNavigation(request) ? web.site.returnTarget(raw, web.site.locate(raw, url)) : null;
  return reply.redirect(web.site.locate(raw, signInPathFor(reply, target, web)));
}
