import type { FastifyReply, onSendHookHandler } from 'fastify';
import { rememberFlow } from '../flow-cookies.ts';
import { type Html, html } from '../pages/html.ts';
import { HTML } from '../pages/layout.ts';
import { routeOf } from '../redirect-paths.ts';
import { contentPolicy } from '../security-headers.ts';
import type { Routes, Web } from '../web.ts';

const HEARTBEAT_SECONDS = '60';

// Otherwise one failed beat would be the hidden frame's last.
const retryAfterOutage: onSendHookHandler = (_, reply, payload, done) => {
  if (reply.statusCode >= 500) reply.header('refresh', HEARTBEAT_SECONDS);
  done(null, payload);
};

/** In a frame of its own, so the page that holds the heartbeat need not allow the provider, and an outage stops no beat. */
async function silentFlowFrame(reply: FastifyReply, web: Web): Promise<Html | null> {
  const { call, raw } = reply.request;
  const source = call.caller?.session?.source;
  const started = source && (await web.useCases.beginSilentFlow(routeOf(source, raw, web.site), call));
  if (!started) return null;
  rememberFlow(reply, started, null, web);
  const { origin } = new URL(started.redirectTo);
  reply.header('content-security-policy', contentPolicy("default-src 'none'", `frame-src 'self' ${origin}`));
  return html`<iframe hidden sandbox="allow-same-origin" src="${started.redirectTo}"></iframe>`;
}

export const heartbeatRoutes: Routes = (app, web) => {
  const { useCases, site } = web;

  app.get('/sso_heartbeat', { onSend: retryAfterOutage }, async (request, reply) => {
    const { redirectTo } = await useCases.heartbeat({}, request.call);
    return reply.redirect(site.locate(request.raw, redirectTo));
  });

  // It reloads by way of the heartbeat, so that each beat reaches the profile's handler.
  app.get('/default_sso_heartbeat.html', { onSend: retryAfterOutage }, async (request, reply) => {
    const beat = site.locate(request.raw, '/sso_heartbeat');
    const page = html`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta http-equiv="refresh" content="${HEARTBEAT_SECONDS}; url=${beat}"><title>Heartbeat</title>${await silentFlowFrame(reply, web)}</html>
`;
    return reply.type(HTML).send(page.markup);
  });
};
