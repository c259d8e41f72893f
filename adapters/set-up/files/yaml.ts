// Reads YAML as texts, lists and objects. It knows no numbers, flags or dates, so a name stays what was typed.
import type { AliasEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { EVENT_ID, getScalarValue, SCALAR_STYLE } from 'js-yaml';
import { isObject } from '../conform.ts';
import { MAX_ALIASES, MAX_DEPTH, MAX_VALUES } from '../limits.ts';
import { type Entry, TOO_DEEP, TOO_MANY_VALUES, Unreadable, type Written, type WrittenFile } from './written.ts';
import { eventsIn, NO_SPACE, ODD_SPACE, QUOTE_IT } from './yaml-events.ts';

const STANDARD_TAG = /^(!|!!(str|int|float|bool|null|timestamp|map|seq))$/;

type Content = ScalarEvent | SequenceEvent | MappingEvent;
type Node = Content | AliasEvent;

const isPlain = (node: Node): boolean => node.type === EVENT_ID.SCALAR && node.style === SCALAR_STYLE.PLAIN;

/** -1 for a value that was left empty. */
function offsetOf(node: Node): number {
  if (node.type === EVENT_ID.ALIAS) return node.anchorStart;
  return node.type === EVENT_ID.SCALAR ? node.valueStart : node.start;
}

class Reader {
  private readonly anchors = new Map<string, { value: Written; size: number }>();
  private size = 0;
  private aliases = 0;
  private position = 0;
  /** That of the node that was taken last. */
  private line = 1;
  private lineEnd: number;

  constructor(
    private readonly text: string,
    private readonly events: readonly Event[],
    private readonly file: WrittenFile,
  ) {
    this.lineEnd = text.indexOf('\n');
  }

  readDocuments(): void {
    while (this.events[this.position++]) {
      for (let node = this.next(); node; node = this.next())
        this.file.documents.push({ line: this.line, value: this.value(node, 0) });
    }
  }

  /** Null at the end of a list, an object or a document. */
  private next(): Node | null {
    const event = this.events[this.position++];
    if (!event || event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return null;
    for (const offset = offsetOf(event); this.lineEnd >= 0 && this.lineEnd < offset; this.line++)
      this.lineEnd = this.text.indexOf('\n', this.lineEnd + 1);
    return event;
  }

  private value(node: Node | null, depth: number): Written {
    if (!node) return null;
    const anchor = node.anchorStart < 0 ? '' : this.text.slice(node.anchorStart, node.anchorEnd);
    if (node.type === EVENT_ID.ALIAS) return this.alias(anchor);
    if (node.tagStart >= 0 && !STANDARD_TAG.test(this.text.slice(node.tagStart, node.tagEnd)))
      throw this.unreadable(
        'Tags are not read. Write { env: NAME } for a variable, or put a text that starts with ! in quotes.',
      );
    const before = this.size;
    this.count(1);
    const value = this.content(node, depth);
    // Only now, so that nothing can contain itself.
    if (anchor) this.anchors.set(anchor, { value, size: this.size - before });
    return value;
  }

  private content(node: Content, depth: number): Written {
    if (node.type === EVENT_ID.SCALAR) {
      const text = getScalarValue(this.text, node);
      return isPlain(node) ? this.unquoted(text) : text;
    }
    if (depth >= MAX_DEPTH) throw this.unreadable(TOO_DEEP);
    if (node.type === EVENT_ID.MAPPING) return this.object(depth + 1);
    const items: Omit<Entry, 'key'>[] = [];
    for (let item = this.next(); item; item = this.next())
      items.push({ line: this.line, value: this.value(item, depth + 1) });
    return this.file.list(items);
  }

  private unquoted(text: string): Written {
    if (ODD_SPACE.test(text.slice(0, 1))) throw this.unreadable(NO_SPACE);
    if (/^[“‘]/.test(text) && /[”’]$/.test(text))
      throw this.unreadable(
        'Curly quotes would be part of the text. Use straight ones, in their place or around them.',
      );
    return text || null;
  }

  private object(depth: number): Written {
    const entries: Entry[] = [];
    const defaults: Entry[][] = [];
    for (let node = this.next(); node; node = this.next()) {
      const { line } = this;
      const key = this.value(node, depth);
      this.size--;
      if (typeof key !== 'string')
        throw new Unreadable(
          line,
          'A key must be a text. If a template should have filled this in, write { env: NAME }.',
        );
      const value = this.value(this.next(), depth);
      if (key === '<<' && isPlain(node)) defaults.push(this.merged(value, line));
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

  private alias(name: string): Written {
    const anchor = this.anchors.get(name);
    // The name is not shown, since it may be a secret that starts with a star.
    if (!anchor) throw this.unreadable(`No anchor of this name ends above this in the file. ${QUOTE_IT}`);
    if (++this.aliases > MAX_ALIASES)
      throw this.unreadable(`A file may have ${MAX_ALIASES.toLocaleString('en')} aliases. Split it.`);
    this.count(anchor.size);
    return anchor.value;
  }

  private count(values: number): void {
    this.size += values;
    if (this.size > MAX_VALUES) throw this.unreadable(TOO_MANY_VALUES);
  }

  private unreadable(message: string): Unreadable {
    return new Unreadable(this.line, message);
  }
}

export function readYaml(written: string, file: WrittenFile): void {
  const { text, events } = eventsIn(written);
  new Reader(text, events, file).readDocuments();
}
