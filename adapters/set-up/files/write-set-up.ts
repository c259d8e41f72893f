// Prints a set-up as YAML that a person would write: a grant on a line, and quotes only where a reader needs them.
import { COLLECTION_STYLE, CORE_SCHEMA, type Document, dump, type Node, SCALAR_STYLE, visit } from 'js-yaml';
import type { SetUp } from '../../../domain/set-up/set-up.ts';

const MAX_ON_ONE_LINE = 80;
const LISTS_OF_LINES = ['resources', 'grants', 'expect'];

/** What is safe in every place, and what no reader of YAML 1.1 or 1.2 takes for anything but a text. */
const isPlain = (text: string): boolean =>
  /^[\p{L}_/][\p{L}\p{N}_./@+:() -]*$/u.test(text) &&
  !/: |[: ]$|^(y|n|yes|no|on|off|true|false|null|e[\d+-]+)$/i.test(text);

const textOf = (node: Node): string | null => (node.kind === 'scalar' ? node.value : null);

function isShort(items: readonly Node[]): boolean {
  const texts = items.map(textOf);
  return !texts.includes(null) && texts.join(', ').length <= MAX_ON_ONE_LINE;
}

function setStyles(documents: Document[]): void {
  visit(documents, (node, { isKey, depth }) => {
    if (node.kind === 'scalar' && node.tag.endsWith(':str') && !isPlain(node.value) && !(isKey && node.value === 'on'))
      node.style = SCALAR_STYLE.DOUBLE_QUOTED;
    if (node.kind === 'sequence' && isShort(node.items)) node.style = COLLECTION_STYLE.FLOW;
    if (node.kind !== 'mapping' || depth > 0) return;
    for (const { key, value } of node.items) {
      const lines = value.kind === 'sequence' && LISTS_OF_LINES.includes(textOf(key) ?? '') ? value.items : [];
      for (const line of lines) if (line.kind === 'mapping') line.style = COLLECTION_STYLE.FLOW;
    }
  });
}

/** Going through JSON leaves out what is undefined, which the library would refuse. */
export const toYaml = (setUp: SetUp): string =>
  dump(JSON.parse(JSON.stringify(setUp)), {
    schema: CORE_SCHEMA,
    noRefs: true,
    lineWidth: -1,
    flowBracketPadding: true,
    transform: setStyles,
  });
