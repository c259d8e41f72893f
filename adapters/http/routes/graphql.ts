import type { RequestContext } from '../../graphql/context.ts';
import { type GraphiqlPage, graphiqlPage } from '../graphiql-page.ts';
import { refusalOf } from '../refusal.ts';
import { inOwnScope } from '../scope.ts';
import { sendStatic } from '../static-content.ts';
import { asksForPage, fieldOf, type Routes, searchOf } from '../web.ts';

const MAX_BODY_BYTES = 1024 * 1024;

export const graphqlRoutes: Routes = (app, web) => {
  let graphiql: Promise<GraphiqlPage> | undefined;

  // In a scope of its own, because the GraphQL server reads the body itself.
  inOwnScope(app, 'graphql', async (scope) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser('*', { parseAs: 'string' }, (_, body, done) => done(null, body));
    scope.all<{ Body: string | undefined }>(
      '/graphql',
      { config: { caller: 'optional', refusal: 'graphql' }, bodyLimit: MAX_BODY_BYTES },
      async (request, reply) => {
        const { method, headers, body, call, raw } = request;
        if (method === 'GET' && asksForPage(request) && fieldOf(request.query, 'query') === undefined) {
          graphiql ??= graphiqlPage();
          const page = await graphiql;
          return sendStatic(reply.header('content-security-policy', page.policy), page);
        }
        const context: RequestContext = {
          call,
          cookie: web.cookies.session(reply),
          locate: (target) => web.site.locate(raw, target),
          issuer: () => web.site.issuer(raw),
          home: () => web.site.browserHome(raw),
          refused: (error, operation) => {
            const refusal = { ...refusalOf(error), operation };
            // Of several in one request the first is logged, unless a later one is a fault.
            if (!request.refusal || (refusal.status >= 500 && request.refusal.status < 500)) request.refusal = refusal;
          },
        };
        const { accept, 'content-type': contentType } = headers;
        const response = await web.graphql({ method, search: searchOf(request), accept, contentType, body }, context);
        return reply.code(response.status).headers(response.headers).send(response.body);
      },
    );
  });
};
