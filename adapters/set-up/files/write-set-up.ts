// Prints a set-up as YAML that a person would write: a grant on a line, and quotes only where a reader needs them.
import { Document, isMap, isScalar, isSeq, type Node, Scalar, visit } from 'yaml';
import type { SetUp } from '../../../domain/set-up/set-up.ts';

const MAX_ON_ONE_LINE = 80;
const LISTS_OF_LINES = ['resources', 'grants', 'expect'];

/** What is safe in every place, and what no reader of YAML 1.1 or 1.2 takes for anything but a text. */
const isPlain = (text: string): boolean =>
  /^[\p{L}_/][\p{L}\p{N}_./@+:() -]*$/u.test(text) &&
  !/: |[: ]$|^(y|n|yes|no|on|off|true|false|null|e[\d+-]+)$/i.test(text);

const isShort = (items: readonly unknown[]): boolean =>
  items.every(isScalar) && items.map((item) => String(item)).join(', ').length <= MAX_ON_ONE_LINE;

export function toYaml(setUp: SetUp): string {
  const document = new Document(setUp, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(place, node) {
      const isOwnKey = place === 'key' && node.value === 'on';
      if (typeof node.value === 'string' && !isPlain(node.value) && !isOwnKey) node.type = Scalar.QUOTE_DOUBLE;
    },
    Seq(_, node) {
      node.flow = isShort(node.items);
    },
  });
  for (const section of LISTS_OF_LINES) {
    const list = document.get(section);
    for (const item of isSeq<Node>(list) ? list.items : []) if (isMap(item)) item.flow = true;
  }
  return document.toString({ lineWidth: 0, flowCollectionPadding: true, doubleQuotedAsJSON: true });
}
