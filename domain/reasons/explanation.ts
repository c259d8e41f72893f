import { REASONS } from './catalogue.ts';
import { FORMATS, type Format } from './formats.ts';

export type Reason = keyof typeof REASONS;

/** Why something is so, in a form that can be told in any language. */
export interface Explanation<R extends Reason = Reason> {
  readonly reason: R;
  readonly values: Readonly<Record<string, unknown>>;
  /** In English. */
  readonly message: string;
}

type Placed = Explanation & { readonly place: string };

export const SLOT = /\{(\w+)(?::(\w+))?\}/g;

/** What `SLOT` finds in a text, for the compiler. */
type SlotsIn<Text> = Text extends `${string}{${infer Slot}}${infer Rest}`
  ? (Slot extends `{${infer Inner}` ? Inner : Exclude<Slot, '' | `${string} ${string}`>) | SlotsIn<Rest>
  : never;

type ValueTypes = { [Name in keyof typeof FORMATS]: Parameters<(typeof FORMATS)[Name]['en']>[0] } & {
  reason: Explanation;
  mistakes: readonly Placed[];
};

/** The values that a reason's texts name, each with the type of its format. */
export type Values<R extends Reason> = {
  readonly [Slot in SlotsIn<(typeof REASONS)[R]['en']> as Slot extends `${infer Name}:${string}`
    ? Name
    : Slot]: Slot extends `${string}:${infer Name}` ? ValueTypes[Name & keyof ValueTypes] : ValueTypes['plain'];
};

/** The values can be left out where there are none. */
export type ValuesArgument<R extends Reason, Rest extends unknown[] = []> =
  Record<never, never> extends Values<R>
    ? [values?: Values<R>, ...Partial<Rest>]
    : [values: Values<R>, ...Partial<Rest>];

/** The reasons that need no other values than these. */
export type ReasonTaking<Given = Record<never, never>> = { [R in Reason]: Given extends Values<R> ? R : never }[Reason];

/** The values hold all of them. */
const MISTAKES_TOLD = 20;

const inLines = (mistakes: readonly Placed[], whole: string, tell: (mistake: Placed) => string): string =>
  mistakes
    .slice(0, MISTAKES_TOLD)
    .map((it) => `\n${it.place || whole}: ${tell(it)}`)
    .join('');

const formats: Readonly<Record<string, Format<unknown> | undefined>> = {
  ...FORMATS,
  reason: { en: ({ message }: Explanation) => message, zh: (cause: Explanation) => inChinese(cause) ?? cause.message },
  mistakes: {
    en: (all: readonly Placed[]) => inLines(all, 'top level', ({ message }) => message),
    zh: (all: readonly Placed[]) => inLines(all, '顶层', (it) => inChinese(it) ?? it.message),
  },
};

interface Slot {
  readonly name: string;
  readonly format: string;
}

/** The opening words, and then each value with the words after it. */
type Template = readonly [opening: string, rest: readonly (Slot & { readonly words: string })[]];

/** Only the catalogue's texts come here. */
const templates = new Map<string, Template>();

export function templateOf(text: string): Template {
  const known = templates.get(text);
  if (known) return known;
  const [opening = '', ...parts] = text.split(SLOT);
  const rest: Template[1][number][] = [];
  while (parts.length > 0) {
    const [name = '', format = 'plain', words = ''] = parts.splice(0, 3);
    rest.push({ name, format, words });
  }
  templates.set(text, [opening, rest]);
  return [opening, rest];
}

function write(text: string, values: Explanation['values'], language: 'en' | 'zh'): string {
  const [opening, rest] = templateOf(text);
  let written = opening;
  for (const { name, format, words } of rest)
    written += (formats[format]?.[language](values[name]) ?? `{${name}}`) + words;
  return written;
}

/** The names and formats of the values in a text of the catalogue. */
export const slotsIn = (text: string): readonly Slot[] => templateOf(text)[1];

export function because<R extends Reason>(reason: R, ...[given]: ValuesArgument<R>): Explanation<R> {
  const { en, zh } = REASONS[reason];
  if (!given) return { reason, values: {}, message: en };
  const all: Explanation['values'] = given;
  const values: Record<string, unknown> = {};
  for (const { name, format } of [...slotsIn(en), ...slotsIn(zh)]) {
    const { sent = (value: unknown) => value } = formats[format] ?? {};
    const value = sent(all[name]);
    if (value !== undefined) values[name] = value;
  }
  return { reason, values, message: write(en, all, 'en') };
}

/** What an answer or a stored record has of an explanation. */
export interface Told {
  readonly reason?: string | null | undefined;
  readonly values?: unknown;
}

/** Undefined without a reason, as for an embedding program's error, and for a reason of a later release. */
export function inChinese({ reason, values }: Told): string | undefined {
  if (!reason || !Object.hasOwn(REASONS, reason)) return undefined;
  // Chinese quotation marks bring their own space.
  const text = REASONS[reason as Reason].zh.replaceAll(/ ?(\{\w{1,40}:quoted(?:List)?\}) ?/g, '$1');
  return write(text, (values ?? {}) as Explanation['values'], 'zh');
}
