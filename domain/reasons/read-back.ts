// A stored record, such as a failed sign-in's audit entry, has only the English of a refusal. This finds its reason again.
import { REASONS } from './catalogue.ts';
import { type Explanation, type Reason, SLOT, templateOf } from './explanation.ts';
import { TERMS } from './terms.ts';

const QUOTED = /^"(?:[^"\\]|\\.)*"/;

function unquoted(text: string): unknown {
  try {
    return text.startsWith('"') ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Each undoes its format, and gives undefined for what that can not have written. */
const READERS: Readonly<Record<string, (text: string) => unknown>> = {
  plain: (text) => text,
  name: (text) => text,
  english: (text) => text,
  quoted: unquoted,
  term: (text) => Object.entries(TERMS).find(([, [english]]) => english === text)?.[0],
  reason: (text) => readBack(text) ?? { message: text },
};

function valuesIn(message: string, wording: string): Explanation['values'] | null {
  const [opening, slots] = templateOf(wording);
  if (!message.startsWith(opening)) return null;
  const values: Record<string, unknown> = {};
  let rest = message.slice(opening.length);
  for (const [i, { name, format, words }] of slots.entries()) {
    // A quoted text may itself hold the words that follow it.
    const earliest = format === 'quoted' ? QUOTED.exec(rest)?.[0].length : 0;
    const end = i === slots.length - 1 ? rest.lastIndexOf(words) : rest.indexOf(words, earliest);
    values[name] = end > 0 ? READERS[format]?.(rest.slice(0, end)) : undefined;
    if (values[name] === undefined) return null;
    rest = rest.slice(end + words.length);
  }
  return rest === '' ? values : null;
}

const fixedLength = (reason: Reason): number => REASONS[reason].en.replace(SLOT, '').length;

/** Undefined for a text that is no reason's. Where several fit, the one with the most words of its own is taken. */
export function readBack(message: string): Explanation | undefined {
  const fitting = (Object.keys(REASONS) as Reason[]).flatMap((reason) => {
    const values = valuesIn(message, REASONS[reason].en);
    return values && fixedLength(reason) > 0 ? [{ reason, values, message }] : [];
  });
  return fitting.sort((a, b) => fixedLength(b.reason) - fixedLength(a.reason))[0];
}
