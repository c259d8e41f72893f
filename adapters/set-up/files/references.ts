// Values that come from elsewhere: { env: NAME }, { file: PATH } and { template: TEXT }.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { nearestName } from '../../../domain/nearest.ts';
import { OperatorError } from '../../../domain/operator-error.ts';
import type { DeclaredSecret } from '../../../domain/set-up/set-up.ts';
import { quote } from '../../../domain/text.ts';
import { readSecretLine } from '../../system/text-file.ts';
import type { Fields } from '../conform.ts';
import { type Bounds, realPathOf } from './bounds.ts';

export type Variables = Readonly<Record<string, string | undefined>>;

const VARIABLE = /^[A-Za-z_]\w{0,255}$/;
const MAX_VALUE_LENGTH = 8192;
const FORMS = 'Write { env: NAME }, { env: NAME, default: VALUE }, { file: PATH } or { template: TEXT }.';
const SECRET_FORMS = 'A secret does not belong in the file. Write { env: NAME } or { file: PATH }.';

function hasKeys<Key extends string>(fields: Fields, ...keys: Key[]): fields is Record<Key, string> {
  return Object.keys(fields).length === keys.length && keys.every((key) => typeof fields[key] === 'string');
}

/** The real paths of the files from which Gatehouse takes variables and settings. */
function filesOfSettings(variables: Variables): Set<string> {
  const named = Object.entries(variables).flatMap(([name, path]) =>
    path && /^GATEHOUSE_\w+_FILE$/i.test(name) ? [path] : [],
  );
  return new Set(['.env', ...named].flatMap((path) => realPathOf(path) ?? []));
}

/** Resolves the references of one set-up. What it cannot resolve is an `OperatorError`, which has no value in it. */
export class References {
  /** Whether each variable or file has served as a secret. */
  private readonly uses = new Map<string, boolean>();
  private readonly filesOfSettings: ReadonlySet<string>;

  constructor(
    private readonly variables: Variables,
    private readonly bounds?: Bounds,
  ) {
    this.filesOfSettings = filesOfSettings(variables);
  }

  /** A path starts from the folder of the file that has it. */
  text(reference: Fields, from: string): string {
    const text = this.resolve(reference, from);
    if (text.length > MAX_VALUE_LENGTH)
      throw new OperatorError(`This comes to more than ${MAX_VALUE_LENGTH} characters. Check what it refers to.`);
    return text;
  }

  /** Checks the reference at once, and reads the secret only when it is asked for. */
  secret(reference: Fields | null, from: string): () => DeclaredSecret {
    if (reference && hasKeys(reference, 'file')) {
      const path = this.pathOf(reference.file, from, true);
      return () => ({ value: readLine(path), reference: `file ${reference.file}` });
    }
    if (!reference || !hasKeys(reference, 'env')) throw new OperatorError(SECRET_FORMS);
    const name = this.nameOf(reference.env, true);
    return () => {
      const value = this.variable(name);
      if (value !== value.trim())
        throw new OperatorError(`${name} has a space or a line break before or after the secret. Remove it.`);
      return { value, reference: `env ${name}` };
    };
  }

  private resolve(reference: Fields, from: string): string {
    if (hasKeys(reference, 'env')) return this.variable(this.nameOf(reference.env, false));
    if (hasKeys(reference, 'env', 'default')) return this.find(this.nameOf(reference.env, false)) || reference.default;
    if (hasKeys(reference, 'file')) return readLine(this.pathOf(reference.file, from, false));
    if (!hasKeys(reference, 'template')) throw new OperatorError(FORMS);
    const template: string = reference.template;
    return template.slice(0, MAX_VALUE_LENGTH + 1).replace(/\$\{(\w{0,256})(\}?)/g, (_, name: string, end: string) => {
      if (!end) throw new OperatorError('In a template, write each variable as a $ and its name in braces.');
      return this.variable(this.nameOf(name, false));
    });
  }

  private nameOf(name: string, isSecret: boolean): string {
    if (!VARIABLE.test(name)) throw new OperatorError("Give the variable's name alone, in letters, digits and _.");
    if (/^GATEHOUSE_/i.test(name))
      throw new OperatorError(
        `A file can not read Gatehouse's own settings, such as ${name}. Use a variable of another name.`,
      );
    this.use(name, name, isSecret);
    if (!isSecret) this.bounds?.checkVariable(name);
    return name;
  }

  private pathOf(written: string, from: string, isSecret: boolean): string {
    const path = isAbsolute(written) ? written : join(dirname(from), written);
    const real = realPathOf(path) ?? path;
    // The key's file is beside the store, whose folder is not known here. A client's secret may have the same name.
    if (this.filesOfSettings.has(real) || (!isSecret && basename(real) === 'secret.key'))
      throw new OperatorError(
        `A file can not read Gatehouse's own settings, which ${quote(path)} holds. Use another file.`,
      );
    if (!isSecret) this.bounds?.checkFile(path);
    this.use(`file ${real}`, `The file ${quote(path)}`, isSecret);
    return path;
  }

  private use(key: string, source: string, isSecret: boolean): void {
    if (this.uses.get(key) === !isSecret)
      throw new OperatorError(
        `${source} is used both for a secret and for a value that plans show. Give the secret a source of its own.`,
      );
    this.uses.set(key, isSecret);
  }

  private find(name: string): string | undefined {
    return Object.hasOwn(this.variables, name) ? this.variables[name] : undefined;
  }

  /** Empty is how CI systems pass a secret that does not exist. */
  private variable(name: string): string {
    const value = this.find(name);
    if (value) return value;
    if (value === '') throw new OperatorError(`The variable ${name} is empty. Set it where this command runs.`);
    const meant = nearestName(name, Object.keys(this.variables));
    throw new OperatorError(
      `The variable ${name} is not set. ${meant ? `Did you mean ${meant}?` : 'Set it where this command runs.'}`,
    );
  }
}

function readLine(path: string): string {
  if (!existsSync(path))
    throw new OperatorError(`${path} does not exist. A path starts from the folder of the file that has it.`);
  // A device or a pipe may never end.
  if (!statSync(path).isFile()) throw new OperatorError(`${path} is not a file. Name a file of one line.`);
  return readSecretLine(path);
}
