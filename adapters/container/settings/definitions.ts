import {
  accountSettings,
  brandSettings,
  operationSettings,
  serverSettings,
  sessionSettings,
  setUpSettings,
} from './core-settings.ts';
import { ldapSettings } from './ldap-settings.ts';
import { mailSettings } from './mail-settings.ts';
import { requestSettings } from './request-settings.ts';
import type { ValuesOf } from './setting.ts';
import { casSettings, oidcSettings } from './sso-settings.ts';
import { webhookSettings } from './webhook-settings.ts';

/** By their headings in docs/reference/settings.md. */
export const settingGroups = {
  Server: serverSettings,
  Accounts: accountSettings,
  Sessions: sessionSettings,
  'Sign-in page': brandSettings,
  Mail: mailSettings,
  Requests: requestSettings,
  Webhooks: webhookSettings,
  'Set-up files': setUpSettings,
  Operations: operationSettings,
  LDAP: ldapSettings,
  OIDC: oidcSettings,
  CAS: casSettings,
};

export const definitions = {
  ...serverSettings,
  ...accountSettings,
  ...sessionSettings,
  ...brandSettings,
  ...mailSettings,
  ...requestSettings,
  ...webhookSettings,
  ...setUpSettings,
  ...operationSettings,
  ...ldapSettings,
  ...oidcSettings,
  ...casSettings,
};

export type Settings = ValuesOf<typeof definitions>;

/** Each setting by its name in camel case, written as in the environment or as a number, boolean or list. */
export type SettingsInput = {
  readonly [Name in keyof Settings]?: string | number | boolean | readonly string[] | undefined;
};
