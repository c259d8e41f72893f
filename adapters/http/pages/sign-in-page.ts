import type { IncomingMessage } from 'node:http';
import type { FastifyReply } from 'fastify';
import { type RefusalReason, SignInRefusal } from '../../../domain/sources/sign-in-refusal.ts';
import { redirectPathsOf } from '../redirect-paths.ts';
import type { Refusal } from '../refusal.ts';
import { beginRefusal } from '../send-refusal.ts';
import { asksForJson, type Web } from '../web.ts';
import { type Html, html } from './html.ts';
import { type PageContext, sendPage } from './layout.ts';
import type { Words } from './words.ts';

interface SignInProblem extends Refusal {
  readonly reason: RefusalReason | undefined;
}

export interface SignInState {
  readonly returnTo: string | null;
  readonly username?: string | undefined;
  readonly problem?: SignInProblem | undefined;
}

function notice({ code, message, reason, retryAfterSeconds = 0 }: SignInProblem, words: Words): Html {
  const heading = code === 'UNAUTHENTICATED' || code === 'BAD_USER_INPUT' ? words.signInFailed : words.refusals[code];
  const translated =
    code === 'RATE_LIMITED' ? words.tryAgainIn(Math.ceil(retryAfterSeconds / 60)) : reason && words.reasons?.[reason];
  const detail = translated || html`<span lang="en">${message}</span>`;
  return html`<p class="notice error" role="alert"><strong>${heading}</strong> ${detail}</p>`;
}

// The links name the public origin, because the flow's cookie must be set on the host to which the provider returns.
function providerLinks({ returnTo }: SignInState, { words }: PageContext, request: IncomingMessage, web: Web): Html[] {
  const query = returnTo ? `?${new URLSearchParams({ rd: returnTo })}` : '';
  return web.methods.sources.flatMap(({ name, redirect }) => {
    if (!redirect) return [];
    const start = web.site.absolute(request, redirectPathsOf(name).start) + query;
    return html`<a class="button" href="${start}">${words.signInWith(redirect.label)}</a>`;
  });
}

function passwordForm({ returnTo, username }: SignInState, { words, base }: PageContext): Html {
  return html`<form method="post" action="${base}/signin">
${returnTo && html`<input type="hidden" name="rd" value="${returnTo}">`}
<label for="username">${words.username}</label>
<input id="username" name="username" value="${username}" required autofocus autocomplete="username" autocapitalize="none" spellcheck="false">
<label for="password">${words.password}</label>
<input id="password" name="password" type="password" required autocomplete="current-password">
<button type="submit">${words.signIn}</button>
</form>`;
}

function languageLink({ returnTo }: SignInState, { words, base }: PageContext): Html {
  const { tag, name } = words.otherLanguage;
  const query = new URLSearchParams({ lang: tag, ...(returnTo && { rd: returnTo }) });
  return html`<p class="aside"><a href="${base}/signin?${query.toString()}" lang="${tag}">${name}</a></p>`;
}

/** Apollo's `#/error` and `#/logout` never reach the server, so the style sheet shows their notices with `:target`. */
export function sendSignInPage(reply: FastifyReply, state: SignInState, web: Web): FastifyReply {
  return sendPage(reply, web, (context) => {
    const { words } = context;
    const links = providerLinks(state, context, reply.request.raw, web);
    const { takesPasswords } = web.methods;
    return {
      title: words.signIn,
      body: html`<p id="/error" class="notice error on-target" role="alert">${words.wrongCredentials}</p>
<p id="/logout" class="notice on-target" role="status">${words.signedOut}</p>
${state.problem && notice(state.problem, words)}
${links}
${links.length > 0 && takesPasswords && html`<p class="divider">${words.orWithPassword}</p>`}
${takesPasswords && passwordForm(state, context)}
${languageLink(state, context)}`,
    };
  });
}

/** The page again, with the error's status and message. For a script that asks for JSON, the error is thrown on. */
export function sendRefusedSignIn(reply: FastifyReply, error: unknown, state: SignInState, web: Web): FastifyReply {
  if (asksForJson(reply.request)) throw error;
  const reason = error instanceof SignInRefusal ? error.reason : undefined;
  return sendSignInPage(reply, { ...state, problem: { ...beginRefusal(error, reply), reason } }, web);
}
