import type { IncomingMessage } from 'node:http';
import type { FlowRoute } from '../../application/sources/sign-in-flows.ts';
import type { Site } from './site.ts';

export const SIGNED_OUT_PATH = '/signed-out';

interface RedirectPaths {
  readonly start: string;
  readonly callback: string;
  readonly logoutNotice: string;
}

/** Spring Security's addresses, which a provider that served Apollo has on record. */
const OIDC_PATHS: RedirectPaths = {
  start: '/oauth2/authorization/oidc',
  callback: '/login/oauth2/code/oidc',
  logoutNotice: '/logout/connect/back-channel/oidc',
};

export function redirectPathsOf(source: string): RedirectPaths {
  if (source === 'oidc') return OIDC_PATHS;
  // A CAS server posts its logout notice to the address to which it sent the ticket.
  const callback = `/signin/${source}/callback`;
  return { start: `/signin/${source}`, callback, logoutNotice: callback };
}

export function routeOf(source: string, request: IncomingMessage, site: Site): FlowRoute {
  return {
    source,
    callbackUrl: site.absolute(request, redirectPathsOf(source).callback),
    signedOutUrl: site.absolute(request, SIGNED_OUT_PATH),
  };
}
