// The page first asked for travels in a cookie, because scripts written for Apollo expect a redirect to plain /signin.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { pathToMeet } from './account-paths.ts';
import { type Destination, destinationOf, withReturn } from './destination.ts';
import { fieldOf, searchOf, type Web } from './web.ts';

const COOKIE = 'GATEHOUSE_RETURN';
const LIFETIME_SECONDS = 15 * 60;
/** No page that takes a sign-in reads these, but a client that was given the wrong address may send them there. */
const SECRET_FIELD =
  /^(password|code|code_verifier|ticket|client_secret|client_assertion|id_token_hint|([a-z]+_)?token)=/;

/** The sign-in page's path, from which the visitor will go on to the target. One too long for the cookie goes in the query. */
export function signInPathFor(reply: FastifyReply, target: string | null, { cookies }: Web): string {
  const isKept = target === null || cookies.remember(reply, COOKIE, target, LIFETIME_SECONDS);
  return isKept ? '/signin' : withReturn('/signin', target);
}

export function forgetReturn(reply: FastifyReply, { cookies }: Web): void {
  cookies.forget(reply, COOKIE);
}

export const askedReturn = ({ body, query }: FastifyRequest): string | undefined =>
  fieldOf(body, 'rd') ?? fieldOf(query, 'rd');

/** Someone who is signed in wants to sign in anew, or as someone else. */
export const asksAgain = ({ query }: FastifyRequest): boolean => fieldOf(query, 'again') !== undefined;

/** From the field `rd`, else the cookie. */
export function returnOf(request: FastifyRequest, web: Web): Promise<Destination | null> {
  return destinationOf(request, askedReturn(request) ?? web.cookies.read(request.raw, COOKIE), web);
}

/** A page's own requests, for an icon or a hidden frame, must not displace the page. */
function isForWholePage({ method, headers, url }: FastifyRequest): boolean {
  const isDocument = (headers['sec-fetch-dest'] ?? 'document') === 'document';
  return (
    method === 'GET' && isDocument && !/^\/(favicon|apple-touch-icon|\.well-known|sso_heartbeat|default_sso_)/.test(url)
  );
}

function withoutSecrets(request: FastifyRequest): string {
  const search = searchOf(request);
  const kept = search
    .slice(1)
    .split('&')
    .filter((field) => !SECRET_FIELD.test(field))
    .join('&');
  return request.url.slice(0, request.url.length - search.length) + (kept && `?${kept}`);
}

export function sendToSignIn(request: FastifyRequest, reply: FastifyReply, web: Web): FastifyReply {
  const { raw } = request;
  const target = isForWholePage(request)
    ? web.site.returnTarget(raw, web.site.locate(raw, withoutSecrets(request)))
    : null;
  const unmet = request.call.unfinished?.refusal.requirement;
  return reply.redirect(web.site.locate(raw, unmet ? pathToMeet(unmet, target) : signInPathFor(reply, target, web)));
}
