import { LINK_LIFETIMES_MS, STRICT_FORGOTTEN_LIFETIME_MS } from '../../domain/users/password-link.ts';
import type { Settings } from './settings/definitions.ts';

const STRICT_TOKEN_GRACE_MS = 7 * 86_400_000;

/** What classes need of the settings, in their own words. */
export const valuesOf = (settings: Settings) => ({
  isStrict: settings.strict,
  linkLifetimesMs: { ...LINK_LIFETIMES_MS, ...(settings.strict && { forgotten: STRICT_FORGOTTEN_LIFETIME_MS }) },
  metricsToken: settings.metricsToken,
  remembersOutsidePasswords: !settings.strict,
  retentionMs: settings.auditRetention,
  secondFactorRule: settings.secondFactor,
  throttleLimits: {
    perAccount: settings.failuresPerAccount,
    perAddress: settings.failuresPerAddress,
    windowMs: settings.failureWindow,
  },
  tokenGraceMs: settings.tokenGrace ?? (settings.strict ? STRICT_TOKEN_GRACE_MS : Infinity),
});
