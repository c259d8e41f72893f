import { oidcSource } from '../../sources/oidc/oidc-source.ts';
import { sourceModule } from '../wiring.ts';
import { readCaFile, requireSettings } from './provider-settings.ts';

export const profile = sourceModule((deps) => {
  const settings = requireSettings('oidc', deps.settings, 'oidcIssuer', 'oidcClientId', 'oidcClientSecret');
  const { logger, defences } = deps;
  const options = {
    issuer: settings.oidcIssuer,
    clientId: settings.oidcClientId,
    clientSecret: settings.oidcClientSecret,
    clientAuth: settings.oidcClientAuth,
    scopes: settings.oidcScopes,
    prompt: settings.oidcPrompt,
    label: settings.oidcLabel,
    subjectClaim: settings.oidcSubjectClaim,
    bearerSubjectClaim: settings.oidcBearerSubjectClaim ?? settings.oidcSubjectClaim,
    userIdClaim: settings.oidcUserIdClaim,
    nameClaim: settings.oidcNameClaim,
    groupsClaim: settings.oidcGroupsClaim,
    allowedGroups: settings.oidcAllowedGroups,
    allowedDomains: settings.oidcAllowedDomains,
    audience: settings.oidcAudience,
    bearerScope: settings.oidcBearerScope ?? (defences.has('bearerScope') ? 'gatehouse' : undefined),
    factorSign: settings.oidcSecondFactor,
    requiresLogoutType: defences.has('typedLogoutTokens'),
    requiresVerifiedName: defences.has('verifiedEmails'),
    recheckMs: settings.oidcRecheck,
    proxy: settings.outboundProxy,
    timeoutMs: settings.oidcTimeout,
    ca: readCaFile(settings, 'oidcCaFile'),
  };
  return oidcSource(options, deps.clock, {
    warn: (message) => logger.warn(message),
    reportOutage: (err) => logger.warn({ err }, 'A call to the OpenID provider failed.'),
  });
});
