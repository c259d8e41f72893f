import { parse, printParseErrorCode, visit } from 'jsonc-parser';
import { z } from 'zod';
import { AccessPolicy } from '../../domain/access/access-policy.ts';
import { badInput } from '../../domain/errors.ts';
import { quote } from '../../domain/text.ts';
import { packagePath } from '../system/package-root.ts';
import { readTextFile } from '../system/text-file.ts';
import { crossCheck } from './cross-check.ts';
import { policySchema } from './policy-schema.ts';

const MAX_PROBLEMS_SHOWN = 20;
const MAX_DEPTH = 16;

function refuse(path: string, problems: readonly string[]): never {
  const lines = problems.slice(0, MAX_PROBLEMS_SHOWN).map((problem) => `\n  ${problem}`);
  throw badInput(`The policy ${path} is not valid:${lines.join('')}`);
}

/** Comments and trailing commas are allowed. A repeated key is not, since the second would silently win. */
function parseJson(text: string, path: string): unknown {
  const keysByObject: Set<string>[] = [];
  const at = (line: number, column: number, problem: string): never => {
    return refuse(path, [`line ${line + 1}, column ${column + 1}: ${problem}`]);
  };
  const enter = (_: number, __: number, line: number, column: number): void => {
    if (keysByObject.push(new Set()) > MAX_DEPTH) at(line, column, 'nested too deeply.');
  };
  const leave = (): void => void keysByObject.pop();
  const options = { allowTrailingComma: true };
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty: (key, _, __, line, column) => {
        if (keysByObject.at(-1)?.has(key)) at(line, column, `${quote(key)} appears twice.`);
        if (key === '__proto__') at(line, column, `${quote(key)} is reserved.`);
        keysByObject.at(-1)?.add(key);
      },
      onError: (code, _, __, line, column) => at(line, column, `not JSON (${printParseErrorCode(code)}).`),
    },
    options,
  );
  return parse(text, [], options);
}

export function loadPolicy(path: string = packagePath('adapters/policy/apollo.policy.json')): AccessPolicy {
  const parsed = policySchema.safeParse(parseJson(readTextFile(path), path));
  if (!parsed.success) {
    refuse(
      path,
      parsed.error.issues.map((issue) => `${z.core.toDotPath(issue.path) || 'top level'}: ${issue.message}`),
    );
  }
  const problems = crossCheck(parsed.data);
  if (problems.length > 0) refuse(path, problems);
  return new AccessPolicy(parsed.data);
}
