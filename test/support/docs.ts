import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPO_ROOT } from './processes.ts';

/** The fenced blocks of one language in a Markdown file, whose path is taken from the repository's root. */
export function codeBlocks(path: string, language: string): string[] {
  const markdown = readFileSync(join(REPO_ROOT, path), 'utf8');
  const blocks = [...markdown.matchAll(/^( *)```(\S*).*\n([\s\S]*?)^\1```$/gm)]
    .filter(([, , tag]) => tag === language)
    .map(([, indent, , code]) => code.replace(new RegExp(`^${indent}`, 'gm'), ''));
  // A test that loops over no blocks would pass without running any.
  if (blocks.length === 0) throw new Error(`${path} has no ${language} block.`);
  return blocks;
}
