export interface SettingNote {
  readonly key: string;
  readonly note: string;
}

const everyoneGets = (role: string, scope: string): string =>
  `To keep that, grant ${role} on ${scope} to the group everyone.`;

/** These matter whether or not Apollo's table has them, since their defaults differ from Gatehouse too. */
const ALWAYS: Readonly<Record<string, (value: string | undefined) => string>> = {
  superAdmin: () =>
    "Those listed have the authority ROLE_super_admin. A list in Apollo's properties or environment is not seen here.",
  'role.create-application.enabled': (value) =>
    value === 'true'
      ? 'On, as it always is here: it takes the role CreateApplication to register an app.'
      : `Off, so anyone could create an app. Here that takes a role. ${everyoneGets('CreateApplication', '{}')}`,
  'role.manage-app-master.enabled': (value) =>
    value === 'true'
      ? 'On, which has no equal: here every Master may name other Masters, without ManageAppMaster.'
      : 'Off, as it always is here: every Master may name other Masters.',
  'configView.memberOnly.envs': (value) =>
    `Anyone could read configuration${value?.trim() ? ` outside ${value.trim()}` : ''}. Here ViewConfig takes a role. ` +
    everyoneGets('Viewer', '{env: "DEV"}, and each other open env,'),
};

const WHEN_SET: Readonly<Record<string, string>> = {
  'admin.createPrivateNamespace.switch': 'No equal: CreateNamespace does not tell private namespaces from public ones.',
  'apollo.portal.envs': 'Envs need no list here. They are upper-cased, PROD is PRO and FWS is FAT, as in Apollo.',
  'consumer.token.salt': 'Not needed: new tokens are random.',
  'apollo.portal.auth.user-password-not-allow-list': 'No equal: a built-in list of common passwords is refused.',
  'user.token.defaultExpireDays': 'No equal: a new token lasts 90 days unless it is given an expiry.',
  'user.token.maxExpireDays': "Not carried over: Gatehouse's own rules for a token's expiry apply.",
};

export const NOT_OURS = 'No equal: it is not about sign-in or permissions.';

/** Of other settings only the key is named, since a value may be a secret. */
export function describeSettings(settings: ReadonlyMap<string, string>): SettingNote[] {
  const others = [...settings.keys()].filter((key) => !Object.hasOwn(ALWAYS, key));
  return [
    ...Object.entries(ALWAYS).map(([key, describe]) => ({ key, note: describe(settings.get(key)) })),
    ...others.map((key) => ({ key, note: (Object.hasOwn(WHEN_SET, key) && WHEN_SET[key]) || NOT_OURS })),
  ];
}

export function superAdminsIn(settings: ReadonlyMap<string, string>): string[] {
  return (settings.get('superAdmin') ?? '').split(',').flatMap((name) => name.trim() || []);
}
