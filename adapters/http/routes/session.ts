import { html } from '../pages/html.ts';
import { sendSignOutQuestion } from '../pages/message-pages.ts';
import type { Routes } from '../web.ts';

const HEARTBEAT_SECONDS = '60';

export const sessionRoutes: Routes = (app, web) => {
  const { useCases, site, cookies } = web;

  for (const url of ['/user/logout', '/logout']) {
    app.route({
      url,
      method: ['GET', 'POST', 'PUT', 'DELETE'],
      exposeHeadRoute: false,
      config: { caller: 'ignored' },
      handler: async (request, reply) => {
        // Links to logout must keep working, from sibling portals too, but a stranger's page may only ask.
        if (request.headers['sec-fetch-site'] === 'cross-site') return sendSignOutQuestion(reply, web);
        const cookie = cookies.session(reply);
        const { redirectTo } = await useCases.signOut({ sessionSecret: cookie.secret }, request.call);
        cookie.clear();
        return reply.redirect(site.locate(request.raw, redirectTo));
      },
    });
  }

  app.get('/sso_heartbeat', async (request, reply) => {
    const { redirectTo } = await useCases.heartbeat({}, request.call);
    return reply.redirect(site.locate(request.raw, redirectTo));
  });

  // It reloads by way of the heartbeat, so that each beat reaches the profile's handler.
  app.get('/default_sso_heartbeat.html', (request, reply) => {
    const beat = site.locate(request.raw, '/sso_heartbeat');
    const page = html`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta http-equiv="refresh" content="${HEARTBEAT_SECONDS}; url=${beat}"><title>Heartbeat</title></html>
`;
    return reply.type('text/html; charset=utf-8').send(page.markup);
  });
};
