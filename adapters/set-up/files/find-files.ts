import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { OperatorError } from '../../../domain/operator-error.ts';
import { compareText } from '../../../domain/text.ts';
import { MAX_FILE_BYTES, MAX_FILES, MAX_FOLDER_DEPTH } from '../limits.ts';
import { printable } from '../printable.ts';
import type { Bounds } from './bounds.ts';

const isPart = (name: string): boolean => /\.(ya?ml|json)$/i.test(name) && !/\.schema\.json$/i.test(name);

/** Kubernetes keeps a second copy of a mounted folder under a name that starts with a dot, and editors their locks. */
const isHidden = (name: string): boolean => name.startsWith('.');

function reading<T>(path: string, read: (path: string) => T): T {
  try {
    return read(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new OperatorError(`${path} ${code === 'ENOENT' ? 'does not exist' : `can not be read (${code})`}.`);
  }
}

/** The files that the paths name, with those in their folders by name. One that links lead to twice is found once. */
export function findFiles(paths: readonly string[], bounds?: Bounds): string[] {
  const [files, seen] = [[] as string[], new Set<string>()];
  let bytes = 0;
  const add = (path: string, stats: Stats): void => {
    if (!stats.isFile()) throw new OperatorError(`${path} is neither a file nor a folder.`);
    if (files.push(path) > MAX_FILES)
      throw new OperatorError(`A set-up may have ${MAX_FILES} files, and ${path} is one more.`);
    bytes += stats.size;
    if (bytes > MAX_FILE_BYTES)
      throw new OperatorError(
        `With ${path}, the set-up has more than ${MAX_FILE_BYTES / 2 ** 20} MB. Split it into several, each with its own name.`,
      );
  };
  const visit = (path: string, given: string, depth: number): boolean => {
    // The errors below, and those of reading a file, show its path as it is.
    if (depth > 0 && printable(path) !== path)
      throw new OperatorError(`${printable(path)} has a control character in its name. Rename it.`);
    const stats = reading(path, (it) => statSync(it));
    if (depth > 0 && !stats.isDirectory() && !isPart(path)) return false;
    bounds?.checkLink(path, given);
    const real = realpathSync(path);
    if (seen.has(real)) return true;
    seen.add(real);
    if (!stats.isDirectory()) {
      add(path, stats);
      return true;
    }
    if (depth > MAX_FOLDER_DEPTH) throw new OperatorError(`${path} lies more than ${MAX_FOLDER_DEPTH} folders deep.`);
    const names = reading(path, (it) => readdirSync(it)).filter((name) => !isHidden(name));
    return names
      .sort(compareText)
      .map((name) => visit(join(path, name), given, depth + 1))
      .includes(true);
  };
  for (const path of paths) {
    if (!visit(path, path, 0))
      throw new OperatorError(`The folder ${path} has no file that ends in .yaml, .yml or .json.`);
  }
  return files;
}
