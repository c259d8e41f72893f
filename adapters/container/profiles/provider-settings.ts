import { X509Certificate } from 'node:crypto';
import { badInput, GatehouseError } from '../../../domain/errors.ts';
import { readTextFile } from '../../system/text-file.ts';
import type { Settings } from '../settings/definitions.ts';
import { variableOf } from '../settings/setting.ts';

type With<Name extends keyof Settings> = Settings & { [Each in Name]: NonNullable<Settings[Each]> };

/** Stops the start with the names of all that are missing. */
export function requireSettings<Name extends keyof Settings>(
  profile: string,
  settings: Settings,
  ...names: Name[]
): With<Name> {
  const missing = names.filter((name) => !settings[name]).map(variableOf);
  if (missing.length > 0) throw badInput(`The ${profile} profile needs ${missing.join(', ')}.`);
  return settings as With<Name>;
}

/** TLS passes over a file that holds no certificate, which would show only at the first sign-in. */
export function readCaFile(settings: Settings, name: 'oidcCaFile' | 'casCaFile'): string | undefined {
  const path = settings[name];
  if (!path) return undefined;
  try {
    const pem = readTextFile(path);
    new X509Certificate(pem);
    return pem;
  } catch (error) {
    const problem = error instanceof GatehouseError ? error.message : `${path} holds no PEM certificate.`;
    throw badInput(`${variableOf(name)}: ${problem}`);
  }
}
