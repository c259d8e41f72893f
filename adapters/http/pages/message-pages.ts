import type { FastifyReply } from 'fastify';
import type { Web } from '../web.ts';
import { html } from './html.ts';
import { sendPage } from './layout.ts';
import type { Words } from './words.ts';

export function sendErrorPage(
  reply: FastifyReply,
  code: keyof Words['refusals'],
  detail: string,
  web: Web,
): FastifyReply {
  return sendPage(reply, web, ({ words, base }) => ({
    title: words.refusals[code].slice(0, -1),
    body: html`${code !== 'NOT_FOUND' && html`<p lang="en">${detail}</p>`}
<p><a href="${base}/">${words.home}</a></p>`,
  }));
}

export function sendSignOutQuestion(reply: FastifyReply, web: Web): FastifyReply {
  return sendPage(reply, web, ({ words, base }) => ({
    title: words.signOut,
    body: html`<p>${words.confirmSignOut}</p>
<form method="post" action="${base}/logout"><button>${words.signOut}</button></form>`,
  }));
}
