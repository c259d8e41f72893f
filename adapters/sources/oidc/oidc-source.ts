import type { IdentitySource } from '../../../domain/sources/identity-source.ts';
import { verifyBearer } from './bearer.ts';
import { CodeFlow } from './code-flow.ts';
import { diagnose } from './diagnose.ts';
import { readLogoutToken } from './logout-token.ts';
import { OIDC, type OidcOptions } from './options.ts';
import { Provider } from './provider.ts';

/** `reportOutage` is told of the failures that no caller sees. */
export function oidcSource(options: OidcOptions, reportOutage: (error: Error) => void): IdentitySource {
  const provider = new Provider(options);
  const flow = new CodeFlow(provider, options, reportOutage);
  return {
    name: OIDC,
    allowedGroups: options.allowedGroups,
    redirect: {
      label: options.label,
      begin: (trip) => flow.begin(trip),
      finish: (trip, query) => flow.finish(trip, query),
      refresh: (sourceData) => flow.refresh(sourceData),
      readLogoutNotice: (form) => readLogoutToken(form, provider, options),
    },
    logoutHandler: flow,
    verifyBearer: (token) => verifyBearer(token, provider, options),
    diagnose: () => diagnose(provider, options),
    close: () => provider.http.close(),
  };
}
