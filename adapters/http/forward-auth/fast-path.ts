import type { RequestListener } from 'node:http';
import { serveDirectly } from '../direct-answer.ts';
import { SECURITY_HEADERS } from '../security-headers.ts';
import type { Web } from '../web.ts';
import { answerProxy, PORTAL_ROUTES, proxyRouteOf } from './routes.ts';

const COMMON_HEADERS = Object.entries(SECURITY_HEADERS);

/**
 * A proxy's question is most of what Gatehouse is asked, so in its usual spelling it goes round the router. A portal
 * route does so behind the path prefix too, since the router would refuse or rewrite some of the paths that Envoy appends.
 */
export function withFastPath(web: Web, router: RequestListener): RequestListener {
  return (request, response) => {
    const { method, url = '' } = request;
    const direct = proxyRouteOf(url);
    const found = direct ?? proxyRouteOf(web.site.withoutPrefix(url) ?? '');
    const isUsual =
      found && (PORTAL_ROUTES.includes(found.route) || (direct && method === 'GET' && !url.includes('#')));
    if (!isUsual) return router(request, response);
    const { route, rest } = found;
    serveDirectly(request, response, route, web, async (call) => {
      const answer = await answerProxy({ raw: request, route, rest, call }, web);
      for (const [name, value] of COMMON_HEADERS) answer.headers[name] ??= value;
      return answer;
    });
  };
}
