/** A run of spaces and quotes with the sign of a formula after it, if there is one; or such a sign alone. */
const LEAD_IN = /[\s"]+([=+\-@＝＋－＠])?|([=+\-@＝＋－＠])/g;

/** An apostrophe goes wherever a formula could begin. */
function defused(text: string): string {
  return text.replace(LEAD_IN, (run: string, sign: string | undefined, alone: string | undefined, at: number) => {
    if (!sign && !alone) return run;
    // A spreadsheet set to another separator starts a new cell after a semicolon, a tab or a line break, quoted or not.
    const startsCell = at === 0 || text[at - 1] === ',' || text[at - 1] === ';';
    return (startsCell ? "'" : '') + run.replace(/[\t\r\n]/g, "$&'");
  });
}

const cell = (text: string): string => (text === '' ? '""' : `"${defused(text).replaceAll('"', '""')}"`);

export const csvLine = (row: readonly string[]): string => `${row.map(cell).join(',')}\r\n`;

/** With a byte order mark, without which Excel misreads Chinese. */
export function toCsv(rows: readonly (readonly string[])[]): string {
  return `\uFEFF${rows.map(csvLine).join('')}`;
}
