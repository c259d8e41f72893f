// A spreadsheet set to another separator starts a new cell after a semicolon, a tab or a line break, quoted or not.
const FORMULA_START = /(?<=^|[,;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

/** An apostrophe goes wherever a formula could begin. */
const cell = (text: string): string => `"${text.replace(FORMULA_START, "'").replaceAll('"', '""')}"`;

/** With a byte order mark, without which Excel misreads Chinese. */
export function toCsv(rows: readonly (readonly string[])[]): string {
  return `\uFEFF${rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
}
