// What a written value means depends on its place: `no` is a name among a group's members, and false after `public`.
import { hasCode } from '../../../domain/errors.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import { isObject, isReference, type Kind, type Reading, SKIPPED } from '../conform.ts';
import type { References } from './references.ts';

const isEmpty = (written: unknown): boolean =>
  written === null || (typeof written === 'string' && /^(~|null)$/i.test(written));

const TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,9})?)? ?(?:Z|UTC|([+-]\d\d):?(\d\d)?)$/i;

/** Only a time with a zone, since any other could mean several moments. */
const inIsoForm = (text: string): string =>
  text.replace(
    TIME,
    (_, day, time, seconds = ':00', hours, minutes = '00') =>
      `${day}T${time}${seconds}${hours ? `${hours}:${minutes}` : 'Z'}`,
  );

function scalarOf(text: string, kind: Kind): unknown {
  if (kind === 'time') return inIsoForm(text);
  if (kind === 'number' && /^\d{1,9}(\.0{1,9})?$/.test(text)) return Number(text);
  if (kind === 'flag' && /^(true|yes|on|false|no|off)$/i.test(text)) return /^(true|yes|on)$/i.test(text);
  return text;
}

interface Context {
  readonly file: string;
  readonly references: References;
  /** Leaves each secret out. */
  readonly withoutSecrets: boolean;
  refuse(path: SetUpPath, message: string): void;
}

export function readingOf({ file, references, withoutSecrets, refuse }: Context): Reading {
  const read = (written: unknown, kind: Kind): unknown => {
    if (kind === 'list') return isEmpty(written) ? [] : written;
    if (kind === 'object') return isEmpty(written) ? {} : written;
    // An empty scope would mean everywhere, and `{ env: PRO }` is a scope here and no reference.
    if (kind === 'scope') return written;
    if (kind === 'secret') {
      const secret = references.secret(isObject(written) ? written : null, file);
      return withoutSecrets ? SKIPPED : secret();
    }
    const value = isReference(written) ? references.text(written, file) : written;
    return typeof value === 'string' ? scalarOf(value, kind) : value;
  };
  return (written, kind, path) => {
    try {
      return read(written, kind);
    } catch (error) {
      if (!hasCode(error, 'BAD_USER_INPUT')) throw error;
      refuse(path, error.message);
      return SKIPPED;
    }
  };
}
