import type { FastifyReply } from 'fastify';
import { fieldOf, type Web } from '../web.ts';
import { type Html, html } from './html.ts';
import { LANGUAGE_COOKIE, type Words, wordsFor } from './words.ts';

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

export function pageContextOf(reply: FastifyReply, web: Web): PageContext {
  const words = wordsFor(reply.request, web);
  if (fieldOf(reply.request.query, 'lang')) web.cookies.remember(reply, LANGUAGE_COOKIE, words.tag, A_YEAR_IN_SECONDS);
  const { raw, url } = reply.request;
  if (!url.startsWith('/auth/')) return { words, base: web.site.prefix(raw) };
  // A proxy shows this page on the portal's host, so its links and styles must name Gatehouse's own.
  const origin = web.site.origin(raw);
  reply.header(
    'content-security-policy',
    `default-src 'none'; style-src ${origin}; img-src ${origin}; frame-ancestors 'self'`,
  );
  return { words, base: origin + web.site.prefix(raw) };
}

export function sendPage(reply: FastifyReply, web: Web, draw: (context: PageContext) => Page): FastifyReply {
  const context = pageContextOf(reply, web);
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
  return reply.type('text/html; charset=utf-8').send(page.markup);
}
