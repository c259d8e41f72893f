import { printable } from '../printable.ts';
import type { Section } from './sections.ts';

/** GitHub takes a comment of 65,536 characters. The sections share this. */
const MARKDOWN_LENGTH = 60_000;
const MAX_MARKDOWN_LINE = 1000;

/** JSON escapes only some of what a terminal obeys. */
export const asJson = (value: object): string => JSON.stringify(value, null, 2).split('\n').map(printable).join('\n');

export function asText(sections: readonly Section[]): string {
  const describe = ({ heading, lines }: Section): string =>
    lines.length === 0 ? heading : `${heading}:\n${lines.map((line) => `  ${printable(line)}`).join('\n')}`;
  return sections.map(describe).join('\n\n');
}

/** In a fence, nothing is a link, an image or a mention. Each line starts with a mark or an indent, so none closes it. */
function fenced(lines: readonly string[], room: number): string {
  const shown: string[] = [];
  let left = room;
  for (const line of lines) {
    const text = printable(line);
    const cut = text.length > MAX_MARKDOWN_LINE ? `${text.slice(0, MAX_MARKDOWN_LINE)}…` : text;
    left -= cut.length + 1;
    if (left < 0) break;
    shown.push(cut);
  }
  const more = lines.length - shown.length;
  const rest =
    more > 0
      ? `\n\n${more.toLocaleString('en')} more lines are left out. The plan without \`--markdown\` has them.`
      : '';
  return `\`\`\`diff\n${shown.join('\n')}\n\`\`\`${rest}`;
}

export function asMarkdown(sections: readonly Section[]): string {
  const room = MARKDOWN_LENGTH / sections.filter(({ lines }) => lines.length > 0).length;
  const describe = ({ heading, lines }: Section): string =>
    lines.length === 0 ? `**${heading}**` : `### ${heading}\n\n${fenced(lines, room)}`;
  return sections.map(describe).join('\n\n');
}
