import { existsSync } from 'node:fs';
import { parse } from 'dotenv';
import { badInput, hasCode } from '../../../domain/errors.ts';
import { readTextFile } from '../../system/text-file.ts';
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
    const content = readTextFile(path).replace(/\n+$/, '');
    if (content === '') throw badInput(`${path} is empty.`);
    return content;
  } catch (error) {
    throw hasCode(error, 'BAD_USER_INPUT') ? badInput(`${variable}: ${error.message}`) : error;
  }
}

function settingsIn(variables: Variables): Record<string, string> {
  const found: Record<string, string> = {};
  for (const [variable, value] of Object.entries(variables)) {
    if (!/^GATEHOUSE_/i.test(variable)) continue;
    const name = NAMES.get(variable);
    if (!name) throw badInput(unknownName('setting', variable, [...NAMES.keys()]));
    if (!value) continue;
    if (name in found) throw badInput(`Set ${variableOf(name)} or ${variableOf(name)}_FILE, not both.`);
    found[name] = variable === variableOf(name) ? value : readSecretFile(variable, value);
  }
  return found;
}

/** The parser drops what it cannot read, which would lose a setting or cut a password without a word. */
function readDotEnv(path: string): Variables {
  const content = readTextFile(path);
  const variables = parse(content);
  for (const [i, line] of content.split('\n').entries()) {
    const [, variable, rest = ''] = /^\s*(?:export\s+|set\s+|\$env:)?(GATEHOUSE_\w*)(.*)$/i.exec(line) ?? [];
    const place = `${path}, line ${i + 1}`;
    if (variable && !(variable in variables)) throw badInput(`${place}: write ${variable}=VALUE.`);
    if (/^\s*=\s*(?:[^\s"'`#][^#]*?)?(?<!\s)#/.test(rest))
      throw badInput(`${place}: put a value that has a # in quotes.`);
    if (/^\s*=\s*[“‘]/.test(rest)) throw badInput(`${place}: use straight quotes, not curly ones.`);
  }
  return variables;
}

/** The environment wins over `.env`. */
export function settingsFromEnvironment(environment: Variables, dotEnvPath = '.env'): SettingsInput {
  return { ...(existsSync(dotEnvPath) && settingsIn(readDotEnv(dotEnvPath))), ...settingsIn(environment) };
}
