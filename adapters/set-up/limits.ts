// The limits of one set-up. docs/reference/limits.md lists them.

export const MAX_FILES = 2000;
export const MAX_FOLDER_DEPTH = 8;
/** Of all its files together. */
export const MAX_FILE_BYTES = 16 * 2 ** 20;
/** Of its JSON, with aliases and references resolved. */
export const MAX_JSON_BYTES = 8 * 2 ** 20;
/** Texts, numbers, flags, lists and objects. An alias counts as all that it stands for. */
export const MAX_VALUES = 500_000;
export const MAX_DEPTH = 16;
/** In one file. */
export const MAX_ALIASES = 50_000;
