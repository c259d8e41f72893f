// What a file may reach on the machine of the command that reads it. Whoever opened a pull request may have written it.
import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { OperatorError } from '../../../domain/operator-error.ts';
import { quote } from '../../../domain/text.ts';

export function realPathOf(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

export class Bounds {
  /** One list shuts out the other kind too, since a job's secrets are in both its variables and its files. */
  private readonly isNarrowed: boolean;

  /** The variables and files whose values a plan may show. With neither list, it may show any. */
  constructor(
    private readonly variables?: readonly string[],
    private readonly files?: readonly string[],
  ) {
    this.isNarrowed = variables !== undefined || files !== undefined;
  }

  checkVariable(name: string): void {
    if (this.isNarrowed && !this.variables?.includes(name))
      throw new OperatorError(`Plans would show the variable ${name}. If it holds no secret, add --allow-env ${name}.`);
  }

  /** An allowed file that is a link allows nothing, since the link may have come with the pull request. */
  checkFile(path: string): void {
    if (!this.isNarrowed) return;
    const real = realPathOf(path);
    if (this.files?.some((it) => real === join(realPathOf(dirname(it)) ?? dirname(it), basename(it)))) return;
    throw new OperatorError(
      `Plans would show the file ${quote(path)}. If it holds no secret, give its real path to --allow-file.`,
    );
  }

  /** A link may lead anywhere in the folder that holds the path which the command was given. */
  checkLink(path: string, given: string): void {
    const folder = dirname(given);
    const [home, real] = [realPathOf(folder), realPathOf(path)];
    if (!home || !real || isWithin(home, real) || isWithin(join(home, basename(given)), real)) return;
    throw new OperatorError(`${path} is a link that leads out of ${quote(folder)}. Give the command its real path.`);
  }
}
