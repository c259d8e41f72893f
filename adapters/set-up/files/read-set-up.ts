// Reads a set-up from its files. Only a command, or a server for its own GATEHOUSE_CONFIG, comes here.
import { OperatorError } from '../../../domain/operator-error.ts';
import type { SetUpMistake } from '../../../domain/set-up/mistake.ts';
import type { SetUp } from '../../../domain/set-up/set-up.ts';
import { fold, quote } from '../../../domain/text.ts';
import { readTextFile } from '../../system/text-file.ts';
import { conform, isObject } from '../conform.ts';
import { MAX_FILE_BYTES, MAX_JSON_BYTES, MAX_VALUES } from '../limits.ts';
import { partSchema } from '../schema.ts';
import type { Bounds } from './bounds.ts';
import { findFiles } from './find-files.ts';
import { joinParts, type Part } from './join-parts.ts';
import { readingOf } from './meaning.ts';
import { type FileMistake, InvalidSetUp } from './mistakes.ts';
import { References, type Variables } from './references.ts';
import { TOO_MANY_VALUES, Unreadable, type Written, WrittenFile } from './written.ts';

export interface ReadOptions {
  readonly variables: Variables;
  /** Left out only for GATEHOUSE_CONFIG, whose files come from whoever runs the server. */
  readonly bounds?: Bounds;
  /** Checks the references of secrets, and leaves the secrets out. */
  readonly withoutSecrets?: boolean | undefined;
}

type Told = Pick<SetUpMistake, 'path' | 'message' | 'suggestion'>;

export interface SetUpFiles {
  readonly setUp: SetUp;
  /** The folded names of the portals whose secrets `withoutSecrets` has left out. */
  readonly unreadSecrets: ReadonlySet<string>;
  /** Gives a mistake that a use case has found its file and line. */
  place(mistake: Told): FileMistake;
}

const inWords = ({ message, suggestion }: Told): string =>
  suggestion ? `${message} Did you mean ${quote(suggestion)}?` : message;

async function parse(path: string): Promise<WrittenFile> {
  const file = new WrittenFile(path);
  const text = readTextFile(path, MAX_FILE_BYTES);
  const read = /\.json$/i.test(path) ? (await import('./json.ts')).readJson : (await import('./yaml.ts')).readYaml;
  try {
    if (text.startsWith('```'))
      throw new Unreadable(1, 'The file starts with the ``` of a Markdown block. Remove that line and the last.');
    read(text, file);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    file.add(error.line, error.message);
  }
  return file;
}

/** `$schema` is for editors, and a key that starts with `x-` is a place for anchors. */
const withoutAsides = (value: Written): unknown =>
  isObject(value)
    ? Object.fromEntries(Object.entries(value).filter(([key]) => key !== '$schema' && !key.startsWith('x-')))
    : value;

/** Aliases and references can make much of little, so what is read is counted. */
class Size {
  private values = 0;
  private length = 0;

  /** Returns what is too much, if anything. */
  add(value: unknown, key: unknown): string | undefined {
    this.length += (typeof value === 'string' ? value.length : 0) + String(key).length;
    if (++this.values > MAX_VALUES) return TOO_MANY_VALUES;
    if (this.length <= MAX_JSON_BYTES) return undefined;
    return `A set-up may come to ${MAX_JSON_BYTES / 2 ** 20} MB, with its aliases and references filled in. Split it into several, each with its own name.`;
  }
}

async function partsOf(
  file: WrittenFile,
  context: { references: References; withoutSecrets: boolean; unreadSecrets: Set<string>; size: Size },
): Promise<Part[]> {
  const parts: Part[] = [];
  for (const document of file.documents) {
    const placeOf: Part['placeOf'] = (path) => file.placeOf(document, path);
    const refuse = (path: Told['path'], message: string): void => file.add(placeOf(path).line, message);
    const read = readingOf({ ...context, file: file.file, refuse });
    const { value, mistakes } = await conform(partSchema, withoutAsides(document.value), (written, kind, path) => {
      const meant = read(written, kind, path);
      if (kind === 'secret' && context.withoutSecrets) context.unreadSecrets.add(fold(String(path[1]).trim()));
      const excess = context.size.add(meant, path.at(-1));
      if (excess) throw new InvalidSetUp([{ ...placeOf(path), message: excess }]);
      return meant;
    });
    for (const mistake of mistakes) refuse(mistake.path, inWords(mistake));
    parts.push({ setUp: value as Part['setUp'], placeOf });
  }
  return parts;
}

/** Throws `InvalidSetUp` with all the mistakes that can be seen without the store. */
export async function readSetUp(
  paths: readonly string[],
  { variables, bounds, withoutSecrets = false }: ReadOptions,
): Promise<SetUpFiles> {
  const unreadSecrets = new Set<string>();
  const context = { references: new References(variables, bounds), withoutSecrets, unreadSecrets, size: new Size() };
  const parts: Part[][] = [];
  const found: FileMistake[][] = [];
  for (const path of findFiles(paths, bounds)) {
    const file = await parse(path);
    parts.push(await partsOf(file, context));
    found.push(file.mistakes);
  }
  if (found.flat().length > 0) throw new InvalidSetUp(found.flat());
  const [first, ...others] = parts.flat();
  if (!first)
    throw new OperatorError(`${paths.join(', ')} is empty. A set-up has at least a name, such as "name: platform".`);
  const { setUp, mistakes, placeOf } = joinParts([first, ...others]);
  if (mistakes.length > 0) throw new InvalidSetUp(mistakes);
  return { setUp, unreadSecrets, place: (mistake) => ({ ...placeOf(mistake.path), message: inWords(mistake) }) };
}
