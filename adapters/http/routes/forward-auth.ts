import { answerProxy, FORWARD_AUTH_ROUTES } from '../forward-auth/answer.ts';
import { type Routes, searchOf } from '../web.ts';

/** For the spellings that the fast path leaves to the router, such as HEAD or a path prefix. */
export const forwardAuthRoutes: Routes = (app, web) => {
  for (const route of FORWARD_AUTH_ROUTES) {
    // The answer identifies the caller itself.
    app.get(route, { config: { caller: 'ignored', refusal: 'json' } }, async (request, reply) => {
      const { raw, call } = request;
      const answer = await answerProxy({ raw, route, query: searchOf(request).slice(1), call }, web);
      request.refusal = answer.refusal;
      return reply
        .code(answer.status)
        .headers(answer.headers)
        .send(answer.body || undefined);
    });
  }
};
