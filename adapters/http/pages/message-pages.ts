import type { FastifyReply } from 'fastify';
import type { Refusal } from '../refusal.ts';
import type { Web } from '../web.ts';
import { html } from './html.ts';
import { type DrawPage, sendPage } from './layout.ts';

export function errorPage({ code, message }: Refusal): DrawPage {
  return ({ words, base }) => ({
    title: words.refusals[code].slice(0, -1),
    body: html`${code !== 'NOT_FOUND' && html`<p lang="en">${message}</p>`}
<p><a href="${base}/">${words.home}</a></p>`,
  });
}

export function sendSignOutQuestion(reply: FastifyReply, web: Web): FastifyReply {
  return sendPage(reply, web, ({ words, base }) => ({
    title: words.signOut,
    body: html`<p>${words.confirmSignOut}</p>
<form method="post" action="${base}/logout"><button>${words.signOut}</button></form>`,
  }));
}
