const NUL_OR_LONE_SURROGATE = /[\0\p{Cs}]/u;

/**
 * False for text that no stored key contains. A database driver would cut it at the NUL or turn the surrogate into
 * U+FFFD, and so find a record that has another key.
 */
export function canMatch(text: string): boolean {
  return !NUL_OR_LONE_SURROGATE.test(text);
}
