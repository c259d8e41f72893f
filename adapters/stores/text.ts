// A database driver may cut text at a NUL or turn a lone surrogate into U+FFFD, and so confuse one key with another.

const MARK = '\x01';
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNSAFE = /[\0\x01\p{Cs}]/u;

/** False for a keyword that no name can contain. */
export function canMatch(keyword: string): boolean {
  return !UNSAFE.test(keyword);
}

/** The parts of a text that a keyword can lie within. */
export const matchableParts = (text: string): string[] => text.split(UNSAFE);

/** A form that every driver carries unchanged. Ordinary text is its own form, and no two texts share one. */
export function escapeText(text: string): string {
  return UNSAFE.test(text) ? MARK + JSON.stringify(text) : text;
}

export function unescapeText(stored: string): string {
  return stored.startsWith(MARK) ? JSON.parse(stored.slice(MARK.length)) : stored;
}
