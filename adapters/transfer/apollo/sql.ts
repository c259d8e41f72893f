// Pieces of SQL that the import and the sync share.

/** Drivers give a large or a computed number as text. */
export type Numeric = number | string | null;

/** The author of the rows that a sync makes. No account can have this name. */
export const MADE_BY_SYNC = '(gatehouse)';

export const NAMES_AT_ONCE = 500;

/** What Apollo stores as the password of someone who came by single sign-on. */
export const NO_PASSWORD = /^\{(placeholder|nonsensical)\}/;

/** Not UNIX_TIMESTAMP, which ends in 2038: Apollo's tokens last until 2099. */
export const millisecondsOf = (column: string): string => `TIMESTAMPDIFF(SECOND, '1970-01-01', ${column}) * 1000`;
/** The text `default` is what a column holds when nothing was given. */
const givenText = (column: string): string => `NULLIF(NULLIF(CAST(${column} AS BINARY), 'default'), '')`;
export const textOf = (column: string): string =>
  `CONVERT(${givenText(`CONVERT(${column} USING utf8mb4)`)} USING utf8mb4)`;

/** In hex, which reads the same in every SQL mode. */
export const literal = (text: string): string => `_utf8mb4 X'${Buffer.from(text).toString('hex')}'`;
