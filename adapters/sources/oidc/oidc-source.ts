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
  const codeFlow = new CodeFlow(provider, options, reportOutage);
  return {
    name: OIDC,
    allowedGroups: options.allowedGroups,
    redirect: {
      label: options.label,
      begin: (flow) => codeFlow.begin(flow),
      finish: (flow, query) => codeFlow.finish(flow, query),
      refresh: (sourceData) => codeFlow.refresh(sourceData),
      readLogoutNotice: (form) => readLogoutToken(form, provider, options),
    },
    logoutHandler: codeFlow,
    verifyBearer: (token) => verifyBearer(token, provider, options),
    diagnose: () => diagnose(provider, options),
    close: () => provider.http.close(),
  };
}
