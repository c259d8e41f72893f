import { existsSync } from 'node:fs';
import { parse } from 'dotenv';
import { distance } from 'fastest-levenshtein';
import { hasCode } from '../../../domain/errors.ts';
import { OperatorError } from '../../../domain/operator-error.ts';
import { readSecretLine, readTextFile } from '../../system/text-file.ts';
import { unknownName } from '../unknown-name.ts';
import { definitions, type SettingsInput } from './definitions.ts';
import { variableOf } from './setting.ts';

type Variables = Readonly<Record<string, string | undefined>>;

const NAMES = new Map<string, string>();
for (const [name, { isSecret }] of Object.entries(definitions)) {
  NAMES.set(variableOf(name), name);
  if (isSecret) NAMES.set(`${variableOf(name)}_FILE`, name);
}

function readSecretFile(variable: string, path: string): string {
  try {
    return readSecretLine(path);
  } catch (error) {
    throw hasCode(error, 'BAD_USER_INPUT') ? new OperatorError(`${variable}: ${error.message}`) : error;
  }
}

/** Also with a slip in the prefix, such as GATEHOSUE_PORT or GATE_HOUSE_PORT. */
function isMeantForGatehouse(variable: string): boolean {
  const name = variable.toUpperCase();
  return name.startsWith('GATEHOUSE_') || [...NAMES.keys()].some((known) => distance(name, known) <= 2);
}

/** Kubernetes sets these in every pod, for each service whose name starts with "gatehouse". */
function isServiceLink(variable: string, value = ''): boolean {
  const isAddress = variable.endsWith('_PORT') && /^(tcp|udp):\/\//.test(value);
  return isAddress || /_SERVICE_(HOST$|PORT)|_PORT_\d+_(TCP|UDP)/.test(variable);
}

function settingsIn(variables: Variables): Record<string, string> {
  const found: Record<string, string> = {};
  for (const [variable, value] of Object.entries(variables)) {
    if (!isMeantForGatehouse(variable) || isServiceLink(variable, value)) continue;
    const name = NAMES.get(variable);
    if (!name) throw new OperatorError(unknownName('setting', variable, [...NAMES.keys()]));
    if (!value) continue;
    if (name in found) throw new OperatorError(`Set ${variableOf(name)} or ${variableOf(name)}_FILE, not both.`);
    found[name] = variable === variableOf(name) ? value : readSecretFile(variable, value);
  }
  return found;
}

/** The parser drops what it cannot read, which would lose a setting or cut a password without a word. */
function readDotEnv(path: string): Variables {
  const content = readTextFile(path);
  const variables = parse(content);
  for (const [i, line] of content.split('\n').entries()) {
    const [, variable, rest = ''] = /^\s*(?:export\s+|set\s+|\$env:)?(GATEHOUSE_\w*)(.*)/i.exec(line) ?? [];
    const place = `${path}, line ${i + 1}`;
    if (variable && !(variable in variables)) throw new OperatorError(`${place}: write ${variable}=VALUE.`);
    if (/^\s*=\s*(?:[^\s"'`#][^#]*?)?(?<!\s)#/.test(rest))
      throw new OperatorError(`${place}: put a value that has a # in quotes.`);
    if (/^\s*=\s*[“‘]/.test(rest)) throw new OperatorError(`${place}: use straight quotes, not curly ones.`);
  }
  return variables;
}

/** The environment wins over `.env`. */
export function settingsFromEnvironment(environment: Variables, dotEnvPath = '.env'): SettingsInput {
  return { ...(existsSync(dotEnvPath) && settingsIn(readDotEnv(dotEnvPath))), ...settingsIn(environment) };
}

/** For a command whose working folder may hold someone else's `.env`. */
export const settingsWithoutDotEnv = (environment: Variables): SettingsInput => settingsIn(environment);

/** What a set-up's references may name. The environment wins over `.env`. */
export function variablesFromEnvironment(environment: Variables, dotEnvPath = '.env'): Variables {
  return { ...(existsSync(dotEnvPath) && readDotEnv(dotEnvPath)), ...environment };
}
