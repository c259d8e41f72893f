import { readFileSync, statSync } from 'node:fs';
import { OperatorError } from '../../domain/operator-error.ts';

const MAX_BYTES = 1024 * 1024;

function encodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0)) return 'utf-16be';
  return 'utf-8';
}

export function readSmallFile(path: string, maxBytes = MAX_BYTES): Buffer {
  try {
    if (statSync(path).size <= maxBytes) return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const causes: Record<string, string> = {
      ENOENT: 'does not exist',
      EISDIR: 'is a folder',
      EACCES: 'may not be read',
    };
    throw new OperatorError(`${path} ${causes[code ?? ''] ?? `can not be read (${code})`}.`);
  }
  throw new OperatorError(`${path} is larger than ${maxBytes / 1024 / 1024} MB.`);
}

/** A small file of settings as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, any line ending. */
export function readTextFile(path: string, maxBytes = MAX_BYTES): string {
  const bytes = readSmallFile(path, maxBytes);
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    throw new OperatorError(`${path} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
  }
}

/** The one line of a file that holds a secret. */
export function readSecretLine(path: string): string {
  const [secret, ...more] = readTextFile(path)
    .split('\n')
    .filter((line) => line.trim() !== '');
  if (secret === undefined) throw new OperatorError(`${path} is empty.`);
  if (more.length > 0 || /\p{Cc}/u.test(secret))
    throw new OperatorError(`${path} must hold one line, with no control character.`);
  // Windows' `echo secret > file` adds one, and nothing tells it from a space that is part of the secret.
  if (secret !== secret.trim()) throw new OperatorError(`${path} has a space before or after the secret. Remove it.`);
  return secret;
}
