// Parses YAML into the library's events, and words its errors. Its own messages can repeat the text, which may be a secret.
import { EVENT_ID, type Event, parseEvents, YAMLException } from 'js-yaml';
import { MAX_DEPTH, MAX_VALUES } from '../limits.ts';
import { TOO_DEEP, TOO_MANY_VALUES, Unreadable } from './written.ts';

export const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f\u3000]/;
export const NO_SPACE =
  'This line has a no-break or wide space, as a text from a web page can. Type a plain space in its place.';
export const QUOTE_IT = 'Put a text in quotes if it starts with a sign such as * or @, or has a colon and a space.';

const CAUSES: readonly (readonly [reason: RegExp, advice: string])[] = [
  [/^name of an/, `An alias or an anchor has no name. ${QUOTE_IT}`],
  [/escape|hexadecimal/, 'A backslash in double quotes starts an escape. Use single quotes, or write it twice.'],
  [/^tab /, 'YAML is not indented with tabs. Use spaces.'],
  [/^deficient/, 'A quote or a bracket above is not closed, or this line is not indented enough.'],
  [/^bad indentation/, `Start the keys of one level in one column. ${QUOTE_IT}`],
  [/^(unexpected end|missed comma)/, 'A quote, bracket or comma is missing here or just above. Add it.'],
  [/implicit key|^expected ':'/, 'A key has no colon and space after it. Add them, or check the indentation.'],
  [/non-printable|JSON character/, 'It has a control character. Remove that.'],
];

/** The library reads a whole file before it shows any of it. Each value follows one of these signs, and most texts have few. */
function requireFewValues(text: string): void {
  const sign = /[\n,:[{]|[-?] /g;
  for (let count = 0; sign.test(text); count++)
    if (count > 4 * MAX_VALUES) throw new Unreadable(text.slice(0, sign.lastIndex).split('\n').length, TOO_MANY_VALUES);
}

function unreadable({ reason, mark }: YAMLException, text: string): Unreadable {
  const before = text.slice(0, Math.min(mark?.position ?? 0, text.trimEnd().length));
  const [line, start] = [before.split('\n').length, before.lastIndexOf('\n') + 1];
  if (reason.startsWith('nesting exceeded')) return new Unreadable(line, TOO_DEEP);
  // A key with such a space after it is taken for a text, and the error shows only on the next line.
  const suspect = [line, line - 1].find((it) => ODD_SPACE.test(text.split('\n', line)[it - 1] ?? ''));
  if (suspect) return new Unreadable(suspect, NO_SPACE);
  const advice =
    CAUSES.find(([it]) => it.test(reason))?.[1] ?? `Check the indentation, quotes and brackets. ${QUOTE_IT}`;
  return new Unreadable(line, `This is not YAML, from column ${before.length - start + 1} on. ${advice}`);
}

/**
 * The library takes two common things for too little indentation: a closing bracket under its key, and a tab between brackets.
 * Given the events of the wholly mended text, it spares those that are part of a value.
 */
function mended(text: string, events: readonly Event[] = []): string {
  const values = events.filter((event) => event.type === EVENT_ID.SCALAR).values();
  let [value, shift] = [values.next().value, 0];
  return text.replace(/^ {0,200}[\]}]|\t(?<=\S {0,200}\t)\t{0,200}/gm, (found, offset: number) => {
    const [mend, place] = [found.startsWith('\t') ? ' ' : ` ${found}`, offset + shift];
    shift += mend.length - found.length;
    while (value && value.valueEnd <= place) value = values.next().value;
    return value && value.valueStart <= place ? found : mend;
  });
}

/** The events' offsets are those of the text that comes back, whose lines are the file's. */
export function eventsIn(text: string, isMended = false): { text: string; events: Event[] } {
  requireFewValues(text);
  try {
    // The exact limit is held when the events are read.
    return { text, events: parseEvents(text, { maxDepth: 2 * MAX_DEPTH }) };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    if (isMended || !error.reason.startsWith('deficient')) throw unreadable(error, text);
    const whole = eventsIn(mended(text), true);
    const spared = mended(text, whole.events);
    return spared === whole.text ? whole : eventsIn(spared, true);
  }
}
