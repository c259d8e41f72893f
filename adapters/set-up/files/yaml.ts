import type { Alias, ParsedNode, YAMLMap } from 'yaml';
import { Composer, type CST, type ErrorCode, isAlias, isMap, isScalar, Lexer, LineCounter, Parser } from 'yaml';
import { quote } from '../../../domain/text.ts';
import { isObject } from '../conform.ts';
import { MAX_ALIASES, MAX_DEPTH, MAX_VALUES } from '../limits.ts';
import { type Entry, TOO_DEEP, TOO_MANY_VALUES, Unreadable, type Written, type WrittenFile } from './written.ts';

/** A value takes about six, with its key and the spaces between. */
const MAX_TOKENS = 8 * MAX_VALUES;
const STANDARD_TAG = /^(!|tag:yaml\.org,2002:(str|int|float|bool|null|timestamp|map|seq))$/;
const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f\u3000]/;
const NO_SPACE =
  'This line has a no-break or wide space, as a text from a web page can. Type a plain space in its place.';
const QUOTE_IT = 'Put a text in quotes if it starts with a sign such as * or @, or has a colon and a space.';

/** The library's own messages can repeat the text, which may be a secret. */
const CAUSES: Partial<Record<ErrorCode, string>> = {
  BAD_ALIAS: `An alias or an anchor has no name. ${QUOTE_IT}`,
  BAD_DQ_ESCAPE: 'A backslash in double quotes starts an escape. Use single quotes, or write it twice.',
  BAD_INDENT: 'The indentation is wrong, or a bracket above is not closed. Start the keys of one level in one column.',
  BAD_SCALAR_START: QUOTE_IT,
  BLOCK_AS_IMPLICIT_KEY: `A key stands inside a value. Check the indentation. ${QUOTE_IT}`,
  MISSING_CHAR: 'A quote, bracket, comma, colon or space is missing here or just above. Add it.',
  MULTILINE_IMPLICIT_KEY: 'A key has no colon and space after it. Add them, or check the indentation.',
  TAB_AS_INDENT: 'YAML is not indented with tabs. Use spaces.',
};

/** The limits hold while it is parsed, since the library builds a whole document before it shows any of it. */
function* tokensOf(text: string, lines: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (++count > MAX_TOKENS) throw new Unreadable(lines.lineStarts.length, TOO_MANY_VALUES);
    // The document and the innermost text are on the stack too.
    if (parser.stack.length > MAX_DEPTH + 2) throw new Unreadable(lines.lineStarts.length, TOO_DEEP);
  }
  yield* parser.end();
}

class Converter {
  private readonly anchors = new Map<string, { value: Written; size: number }>();
  private size = 0;
  private aliases = 0;

  constructor(
    private readonly file: WrittenFile,
    private readonly lines: LineCounter,
  ) {}

  lineOf(node: ParsedNode): number {
    return this.lines.linePos(node.range[0]).line;
  }

  value(node: ParsedNode | null): Written {
    if (!node) return null;
    if (isAlias(node)) return this.alias(node);
    if (node.tag && !STANDARD_TAG.test(node.tag))
      throw new Unreadable(
        this.lineOf(node),
        'Tags are not read. Write { env: NAME } for a variable, or put a text that starts with ! in quotes.',
      );
    const before = this.size;
    this.count(1, node);
    const value = this.content(node);
    // Only now, so that nothing can contain itself.
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.size - before });
    return value;
  }

  private content(node: Exclude<ParsedNode, Alias.Parsed>): Written {
    if (isScalar(node)) return node.type === 'PLAIN' ? this.unquoted(node.source, node) : node.source;
    if (isMap(node)) return this.object(node);
    return this.file.list(node.items.map((item) => ({ line: this.lineOf(item), value: this.value(item) })));
  }

  private unquoted(text: string, node: ParsedNode): Written {
    if (ODD_SPACE.test(text.slice(0, 1))) throw new Unreadable(this.lineOf(node), NO_SPACE);
    if (/^[“‘]/.test(text) && /[”’]$/.test(text))
      throw new Unreadable(
        this.lineOf(node),
        'Curly quotes would be part of the text. Use straight ones, in their place or around them.',
      );
    return text || null;
  }

  private object(node: YAMLMap.Parsed): Written {
    const [entries, defaults]: [Entry[], Entry[][]] = [[], []];
    for (const pair of node.items) {
      const line = this.lineOf(pair.key ?? node);
      const key = this.value(pair.key);
      this.size--;
      if (typeof key !== 'string')
        throw new Unreadable(
          line,
          'A key must be a text. If a template should have filled this in, write { env: NAME }.',
        );
      const value = this.value(pair.value);
      if (key === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN') defaults.push(this.merged(value, line));
      else entries.push({ key, line, value });
    }
    return this.file.object(entries, defaults.flat());
  }

  private merged(value: Written, line: number): Entry[] {
    return [value].flat().flatMap((source) => {
      if (!isObject(source))
        throw new Unreadable(line, '<< copies keys from elsewhere. Give it an alias of those keys.');
      return this.file.entriesOf(source as Record<string, Written>);
    });
  }

  private alias(node: Alias.Parsed): Written {
    const anchor = this.anchors.get(node.source);
    if (!anchor)
      throw new Unreadable(
        this.lineOf(node),
        `No anchor ${quote(node.source)} ends above this in the file. ${QUOTE_IT}`,
      );
    if (++this.aliases > MAX_ALIASES)
      throw new Unreadable(this.lineOf(node), `A file may have ${MAX_ALIASES.toLocaleString('en')} aliases. Split it.`);
    this.count(anchor.size, node);
    return anchor.value;
  }

  private count(values: number, node: ParsedNode): void {
    this.size += values;
    if (this.size > MAX_VALUES) throw new Unreadable(this.lineOf(node), TOO_MANY_VALUES);
  }
}

export function readYaml(text: string, file: WrittenFile): void {
  const lines = new LineCounter();
  const converter = new Converter(file, lines);
  // The failsafe schema has no numbers, flags or dates. The library's search for repeated keys takes quadratic time.
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, merge: false, resolveKnownTags: false });
  for (const { errors, contents } of composer.compose(tokensOf(text, lines), true, text.length)) {
    const [error] = errors;
    if (error) {
      const { line, col } = lines.linePos(Math.min(error.pos[0], text.trimEnd().length));
      if (ODD_SPACE.test(text.slice(lines.lineStarts[line - 1], lines.lineStarts[line])))
        throw new Unreadable(line, NO_SPACE);
      const cause = CAUSES[error.code] ?? `Check the indentation, quotes and brackets. ${QUOTE_IT}`;
      throw new Unreadable(line, `This is not YAML, from column ${col} on. ${cause}`);
    }
    if (contents) file.documents.push({ line: converter.lineOf(contents), value: converter.value(contents) });
  }
}
