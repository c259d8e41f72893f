import { defencesOf } from '../../domain/defences.ts';
import type { Settings } from './settings/definitions.ts';
import { variableOf } from './settings/setting.ts';

/** Settings that are accepted, and do not give what was meant by them. The start warns of each, and `doctor` fails on it. */
export function gapsIn(settings: Settings): string[] {
  const { publicUrl, secondFactor, smtpUrl, profile, store, secretKey } = settings;
  const defences = defencesOf(settings);
  const isCompulsory = secondFactor !== 'optional';
  const unread = (['oidc', 'cas'] as const).filter(
    (name) => profile.includes(name) && !settings[`${name}SecondFactor`],
  );
  const keepsFactors = profile.includes('auth') || profile.includes('ldap');
  return [
    (defences.has('cookiePrefixes') || defences.has('hsts')) &&
      publicUrl?.protocol !== 'https:' &&
      'GATEHOUSE_STRICT needs an https GATEHOUSE_PUBLIC_URL. Without one, cookies get no prefix and there is no HSTS.',
    smtpUrl && !publicUrl && 'Links in mail lead to this machine only. Set GATEHOUSE_PUBLIC_URL.',
    isCompulsory &&
      keepsFactors &&
      store.startsWith('mongodb') &&
      !secretKey &&
      'Nobody can set up an authenticator app, which GATEHOUSE_SECOND_FACTOR asks for. Set GATEHOUSE_SECRET_KEY.',
    ...unread.map(
      (name) =>
        isCompulsory &&
        `Whoever must have a second factor can not sign in through ${name}. Say in ${variableOf(`${name}SecondFactor`)} how the provider reports one.`,
    ),
  ].filter((gap) => typeof gap === 'string');
}

/** Settings that may be meant, and let in more people than is usual. The start and `doctor` warn of each. */
export function risksIn({ profile, oidcIssuer, oidcAllowedGroups, oidcAllowedDomains }: Settings): string[] {
  if (!profile.includes('oidc') || !oidcIssuer || oidcAllowedGroups.length + oidcAllowedDomains.length > 0) return [];
  return [
    `Nothing here limits who enters: whoever ${oidcIssuer.host} signs in gets an account and can list the staff. ` +
      'Set GATEHOUSE_OIDC_ALLOWED_DOMAINS or GATEHOUSE_OIDC_ALLOWED_GROUPS.',
  ];
}
