// A pattern that backtracks can hold the server for seconds with one long text.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync } from '@swc/core';
import { analyse } from 'scslre';
import { REPO_ROOT } from '../../support/processes.ts';
import { importGraph } from './imports.ts';

/** Every literal pattern, and as "?" every one that is put together at run time. */
function patternsIn(source: string, tsx = false): (RegExp | '?')[] {
  const patterns = [];
  JSON.stringify(parseSync(source, { syntax: 'typescript', tsx }), (_, node) => {
    if (node?.type === 'RegExpLiteral') patterns.push(new RegExp(node.pattern, node.flags));
    if (node?.callee?.value === 'RegExp') patterns.push('?');
    return typeof node === 'bigint' ? null : node;
  });
  return patterns;
}

const isSuspect = (pattern) => pattern === '?' || analyse(pattern).reports.length > 0;

test('the known kinds of slow pattern are seen', () => {
  const source = String.raw`[/(cannot represent [\w -]*value): /, /\s+$/, /^(a+)+b/, /^\d+\d*x/, new RegExp(text), /^\d+x$/]`;
  expect(patternsIn(source).map(isSuspect)).toEqual([true, true, true, true, true, false]);
});

test('every pattern in the product takes linear time', () => {
  const suspects = [...importGraph().keys()].flatMap((file) =>
    patternsIn(readFileSync(join(REPO_ROOT, file), 'utf8'), file.endsWith('.tsx'))
      .filter(isSuspect)
      .map((pattern) => `${file}: ${pattern}`),
  );
  expect(suspects).toEqual([]);
});
