import { defencesOf } from '../../domain/defences.ts';
import type { Settings } from './settings/definitions.ts';

const TOKEN_GRACE_MS = 7 * 86_400_000;

/** What classes need of the settings, in their own words. */
export const valuesOf = (settings: Settings) => ({
  metricsToken: settings.metricsToken,
  retentionMs: settings.auditRetention,
  secondFactorRule: settings.secondFactor,
  throttleLimits: {
    perAccount: settings.failuresPerAccount,
    perAddress: settings.failuresPerAddress,
    windowMs: settings.failureWindow,
  },
  tokenGraceMs: settings.tokenGrace ?? (defencesOf(settings).has('tokenGrace') ? TOKEN_GRACE_MS : Infinity),
});
