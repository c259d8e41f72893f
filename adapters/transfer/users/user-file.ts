import { badInput } from '../../../domain/errors.ts';
import type { ReadOptions, UserFile, UserRow } from '../../../domain/transfer/user-file.ts';
import { scheduler } from '../../system/time-slices.ts';
import { findHeader, HEADER_WITHIN_LINES } from './csv-header.ts';
import { readCsvUsers } from './csv-users.ts';
import { decode } from './decode.ts';
import { badRow, withHash } from './rows.ts';

/** A name and a hash of any scheme that htpasswd writes. */
const HTPASSWD_ENTRY = /(?:^|\n)[^#:\n][^:\n]*:[ \t]*(?:\$\w+\$|\{\w+\}|[./\w]{13}(?:\n|$))/;

async function readHtpasswd(text: string, add: (row: UserRow) => void): Promise<string[]> {
  await scheduler.map(text.split('\n'), (line, i) => {
    // A third field is a comment.
    const [username = '', hash] = line.split(':', 2).map((field) => field.trim());
    if (username.startsWith('#') || line.trim() === '') return;
    add(hash === undefined ? badRow(i + 1, null, 'Write NAME:HASH.') : withHash(i + 1, { username }, hash));
  });
  return [];
}

function whyUnreadable(text: string): string {
  if (text.trim() === '') return 'The file is empty.';
  if (text.trimStart().startsWith('<')) return 'This is a web page or an XML workbook. Save it as "CSV UTF-8".';
  return (
    `None of the first ${HEADER_WITHIN_LINES} lines is a header with a column "username" (or 用户名), ` +
    'and this is no htpasswd file. Add a header such as username,name,email.'
  );
}

/** A CSV file with a header, or an htpasswd file. */
export async function readUserFile(bytes: Uint8Array, { encoding: given, maxRows }: ReadOptions): Promise<UserFile> {
  const { text, encoding, isGuessed } = decode(bytes, given);
  const header = await findHeader(text);
  if (!header && !HTPASSWD_ENTRY.test(text)) throw badInput(whyUnreadable(text), 'file');
  const rows: UserRow[] = [];
  const add = (row: UserRow): void => {
    if (rows.push(row) <= maxRows) return;
    throw badInput(`The file has more than ${maxRows.toLocaleString('en')} users. Split it.`, 'file');
  };
  const notes = await (header ? readCsvUsers(text, header, add) : readHtpasswd(text, add));
  if (rows.length === 0) throw badInput('The file has a header and no users.', 'file');
  if (isGuessed) notes.push(`The file does not name its encoding. If names look wrong in ${encoding}, give another.`);
  return { format: header ? 'csv' : 'htpasswd', encoding, rows, notes };
}
