import { nameInChinese, nameInEnglish, TERMS, type Term } from './terms.ts';

const cut = (text: string): string => (text.length > 140 ? `${text.slice(0, 140)}…` : text);

/** Quotes a caller's text for a message, cut so that a huge input cannot make a huge answer. */
export const quote = (text: string): string => JSON.stringify(cut(text));

export interface Format<Value> {
  en(value: Value): string;
  zh(value: Value): string;
  /** What is sent beside the message, where that is not the value as it was given. */
  sent?(value: Value): unknown;
}

const format = <Value>(en: (value: Value) => string, zh = en, sent?: Format<Value>['sent']): Format<Value> => ({
  en,
  zh,
  sent,
});

const iso = (time: number): string => new Date(time).toJSON();

const inChineseQuotes = (text: string): string => `“${quote(text).slice(1, -1)}”`;

const attributesOf = (scope: Readonly<Record<string, string>>, inWords: (name: string) => string): string[] =>
  Object.entries(scope).map(([dimension, value]) => `${inWords(dimension)} ${JSON.stringify(value)}`);

/** The ways in which a value is written into a message. The format also gives the value its type. */
export const FORMATS = {
  plain: format<string | number>(String),
  quoted: format<string>(quote, inChineseQuotes, cut),
  /** Of a role, a permission or a dimension, which may be one of those that every portal has. */
  name: format<string>(nameInEnglish, nameInChinese),
  /** With separators between the thousands. */
  count: format<number>((count) => count.toLocaleString('en')),
  list: format<readonly string[]>(
    (items) => items.join(', '),
    (items) => items.join('、'),
  ),
  quotedList: format<readonly string[]>(
    (items) => items.map(quote).join(', '),
    (items) => items.map(inChineseQuotes).join('、'),
    (items) => items.map(cut),
  ),
  /** Given in milliseconds, and sent in ISO 8601. */
  time: format<number>(iso, (time) => new Date(time).toLocaleString('zh-CN', { timeZoneName: 'short' }), iso),
  scope: format<Readonly<Record<string, string>>>(
    (scope) => attributesOf(scope, nameInEnglish).join(', ') || 'everything',
    (scope) => attributesOf(scope, nameInChinese).join('、') || '全部',
  ),
  /** The attributes within a portal, without its name. */
  partOfPortal: format<Readonly<Record<string, string>>>(
    (scope) => attributesOf(scope, nameInEnglish).join(', ') || 'the whole portal',
    (scope) => attributesOf(scope, nameInChinese).join('、') || '整个门户',
  ),
  term: format<Term>(
    (term) => (typeof term === 'string' ? TERMS[term][0] : `The ${nameInEnglish(term.name)}`),
    (term) => (typeof term === 'string' ? TERMS[term][1] : `${nameInChinese(term.name)} 的值`),
  ),
  /** Words that exist only in English, such as a library's. Only the English message has them. */
  english: format<string>(String, String, () => undefined),
};
