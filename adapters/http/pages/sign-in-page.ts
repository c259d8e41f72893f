import type { FastifyReply } from 'fastify';
import type { Refusal } from '../refusals.ts';
import type { Web } from '../web.ts';
import { type Html, html } from './html.ts';
import { type PageContext, sendPage } from './layout.ts';
import type { Words } from './words.ts';

export interface SignInState {
  readonly returnTo: string | null;
  readonly username?: string | undefined;
  readonly refusal?: Refusal | undefined;
}

function notice({ code, message, retryAfterSeconds = 0 }: Refusal, words: Words): Html {
  const detail =
    code === 'RATE_LIMITED'
      ? words.tryAgainIn(Math.ceil(retryAfterSeconds / 60))
      : html`<span lang="en">${message}</span>`;
  return html`<p class="notice error" role="alert"><strong>${words.refusals[code]}</strong> ${detail}</p>`;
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
  return sendPage(reply, web, (context) => ({
    title: context.words.signIn,
    body: html`<p id="/error" class="notice error on-target" role="alert">${context.words.wrongCredentials}</p>
<p id="/logout" class="notice on-target" role="status">${context.words.signedOut}</p>
${state.refusal && notice(state.refusal, context.words)}
${web.methods.takesPasswords && passwordForm(state, context)}
${languageLink(state, context)}`,
  }));
}
