import type { FastifyReply } from 'fastify';
import { fieldOf, type Web } from '../web.ts';
import { type Html, html } from './html.ts';
import { LANGUAGE_COOKIE, type Words, wordsFor } from './words.ts';

export const HTML = 'text/html; charset=utf-8';
const A_YEAR_IN_SECONDS = 365 * 86_400;

export interface PageContext {
  readonly words: Words;
  /** The path prefix, to put before every link. */
  readonly base: string;
}

export interface Page {
  readonly title: string;
  readonly body: Html;
  readonly head?: Html;
}

export type DrawPage = (context: PageContext) => Page;

export function pageContextOf(reply: FastifyReply, web: Web): PageContext {
  const { raw, query } = reply.request;
  const chosen = fieldOf(query, 'lang');
  const words = wordsFor(raw, web, chosen);
  if (chosen) web.cookies.remember(reply, LANGUAGE_COOKIE, words.tag, A_YEAR_IN_SECONDS);
  return { words, base: web.site.prefix(raw) };
}

export function sendPage(reply: FastifyReply, web: Web, draw: DrawPage): FastifyReply {
  return reply.type(HTML).send(renderPage(pageContextOf(reply, web), draw));
}

export function renderPage(context: PageContext, draw: DrawPage): string {
  const { words, base } = context;
  const { title, body, head } = draw(context);
  const page = html`<!doctype html>
<html lang="${words.tag}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Gatehouse</title>
<link rel="icon" href="${base}/assets/icon.svg">
<link rel="stylesheet" href="${base}/assets/theme.css">
<link rel="stylesheet" href="${base}/assets/page.css">
${head}
</head>
<body>
<main class="card">
<p class="brand"><img src="${base}/assets/icon.svg" alt="" width="28" height="28">Gatehouse</p>
<h1>${title}</h1>
${body}
</main>
</body>
</html>
`;
  return page.markup;
}
