import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseSync } from '@swc/core';
import { REPO_ROOT } from '../../support/processes.ts';

/** Of imports, re-exports, `import()` and import types. A target that is not a literal counts as "?". */
export function targetsIn(source: string, tsx = false): string[] {
  const targets = [];
  JSON.stringify(parseSync(source, { syntax: 'typescript', tsx }), (_, node) => {
    if (node?.source?.value) targets.push(node.source.value);
    if (node?.type === 'TsImportType') targets.push(node.argument.value);
    if (node?.callee?.type === 'Import') targets.push(node.arguments[0].expression.value ?? '?');
    return typeof node === 'bigint' ? null : node;
  });
  return targets;
}

export const sourceFiles = (): string[] =>
  ['domain', 'application', 'adapters']
    .flatMap((layer) => readdirSync(join(REPO_ROOT, layer), { recursive: true }).map((name) => join(layer, name)))
    .filter((file) => /\.(tsx?|js)$/.test(file) && !file.endsWith('.d.ts'));

/** Each source file with what it imports, types too: files by their path from the root, and packages by name. */
export function importGraph(): Map<string, string[]> {
  const importsOf = (file) =>
    targetsIn(readFileSync(join(REPO_ROOT, file), 'utf8'), file.endsWith('.tsx')).map((target) =>
      target.startsWith('.') ? join(dirname(file), target) : target,
    );
  return new Map(sourceFiles().map((file) => [file, importsOf(file)]));
}

/** One circle for each import that closes one, as "a > b > a". */
export function circlesIn(graph: Map<string, string[]>): string[] {
  const circles = [];
  const done = new Set();
  const walk = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!done.has(file)) {
      for (const target of graph.get(file) ?? []) walk(target, [...path, file]);
      done.add(file);
    }
  };
  for (const file of graph.keys()) walk(file, []);
  return circles;
}

/** Which folders import which of their siblings, counting all that lies below each. */
export function folderGraph(graph) {
  const folders = new Map();
  for (const [file, targets] of graph) {
    for (const target of targets) {
      const [from, to] = [file, target].map((path) => path.split('/').slice(0, -1));
      const fork = from.findIndex((name, i) => name !== to[i]);
      if (fork < 0 || fork >= to.length) continue;
      const [a, b] = [from, to].map((parts) => parts.slice(0, fork + 1).join('/'));
      folders.set(a, [...new Set([...(folders.get(a) ?? []), b])]);
    }
  }
  return folders;
}

/** Each file and package that loading these files loads at once, with the file that first asks for it. */
export function loadedBy(files: string[]): Map<string, string> {
  const loaded = new Map(files.map((file) => [file, 'Jest']));
  for (const file of loaded.keys()) {
    if (!/^(domain|application|adapters|test)\/.*\.[jt]s$/.test(file)) continue;
    const { body } = parseSync(readFileSync(join(REPO_ROOT, file), 'utf8'), { syntax: 'typescript' });
    for (const { source, typeOnly } of body as any[]) {
      if (!source || typeOnly) continue;
      const target = source.value.startsWith('.') ? join(dirname(file), source.value) : source.value;
      if (!loaded.has(target)) loaded.set(target, file);
    }
  }
  return loaded;
}
