import { PAGE_PATHS } from '../../console/page-paths.ts';
import { html } from '../pages/html.ts';
import { HTML, type PageContext, pageContextOf } from '../pages/layout.ts';
import { contentPolicy } from '../security-headers.ts';
import type { Routes } from '../web.ts';

// Under `cas` the heartbeat's page holds the flow to the CAS server in a frame of its own, under its own policy.
const CONTENT_SECURITY_POLICY = contentPolicy(
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "frame-src 'self'",
  "form-action 'none'",
  "require-trusted-types-for 'script'",
);

function shell({ words, base }: PageContext): string {
  return html`<!doctype html>
<html lang="${words.tag}" data-base="${base}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Gatehouse</title>
<link rel="icon" href="${base}/assets/icon.svg">
<link rel="stylesheet" href="${base}/assets/theme.css">
<link rel="stylesheet" href="${base}/assets/console.css">
<script type="module" src="${base}/assets/console.js"></script>
</head>
<body>
<noscript><p lang="en">The console needs JavaScript.</p><p lang="zh-CN">控制台需要启用 JavaScript。</p></noscript>
</body>
</html>
`.markup;
}

export const consoleRoutes: Routes = (app, web) => {
  for (const path of Object.values(PAGE_PATHS)) {
    app.get(path, (_, reply) =>
      reply
        .type(HTML)
        .header('content-security-policy', CONTENT_SECURITY_POLICY)
        .send(shell(pageContextOf(reply, web))),
    );
  }
};
