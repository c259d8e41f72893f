import { callerOf } from '../../../application/call.ts';
import { html } from '../pages/html.ts';
import { sendPage } from '../pages/layout.ts';
import type { Routes } from '../web.ts';

export const consoleRoutes: Routes = (app, web) => {
  app.get('/', ({ call }, reply) =>
    sendPage(reply, web, ({ words, base }) => ({
      title: callerOf(call).userId,
      body: html`<p><a href="${base}/graphql">GraphiQL</a></p>
<form method="post" action="${base}/logout"><button>${words.signOut}</button></form>`,
    })),
  );
};
