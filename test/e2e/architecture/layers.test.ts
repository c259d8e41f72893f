import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { parseSync } from '@swc/core';
import { REPO_ROOT } from '../../support/processes.ts';

/** Of imports, re-exports, `import()` and import types. A target that is not a literal counts as "?". */
function targetsIn(source: string): string[] {
  const targets = [];
  JSON.stringify(parseSync(source, { syntax: 'typescript' }), (_, node) => {
    if (node?.source?.value) targets.push(node.source.value);
    if (node?.type === 'TsImportType') targets.push(node.argument.value);
    if (node?.callee?.type === 'Import') targets.push(node.arguments[0].expression.value ?? '?');
    return typeof node === 'bigint' ? null : node;
  });
  return targets;
}

function layersUsedBy(layer: string): string[] {
  const files = readdirSync(join(REPO_ROOT, layer), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const used = files.flatMap((name) =>
    targetsIn(readFileSync(join(REPO_ROOT, layer, name), 'utf8')).map((target) =>
      target.startsWith('.') ? join(layer, dirname(name), target).split(sep)[0] : `${target} in ${name}`,
    ),
  );
  return [...new Set(used)].sort();
}

test('every form of import is seen', () => {
  const source = `import 'a'; import type { B } from 'b'; export * from 'c'; import('d'); type E = import('e').E;`;
  expect(targetsIn(source)).toEqual(['a', 'b', 'c', 'd', 'e']);
});

test('the domain imports only itself', () => {
  expect(layersUsedBy('domain')).toEqual(['domain']);
});

test('the application imports only itself and the domain', () => {
  expect(layersUsedBy('application')).toEqual(['application', 'domain']);
});
