import { CsvError, parse } from 'csv-parse/sync';
import { badInput } from '../../../domain/errors.ts';
import { quote } from '../../../domain/text.ts';
import { USER_COLUMNS, type UserColumn, type UserRow } from '../../../domain/transfer/user-file.ts';
import { readBcryptHash } from '../../credentials/bcrypt/bcrypt-hash.ts';
import { CSV_OPTIONS, columnOf, type Header } from './csv-header.ts';
import { badRow, withHash } from './rows.ts';

const MAX_ROW_LENGTH = 200_000;
/** How a spreadsheet is made to keep the zeros of 007. */
const AS_TEXT = /^="(.*)"$/;
/** Closes a table that was copied from a chat or a wiki. */
const CODE_FENCE = '```';
const PADDING = /^[\s\u200b]|[\s\u200b]$/;

function tidy(cell: string): string {
  const text = PADDING.test(cell) ? cell.replaceAll('\u200b', '').trim() : cell;
  return AS_TEXT.exec(text)?.[1] ?? text;
}

function toRow(record: readonly string[], line: number, { columns, titles, delimiter }: Header): UserRow {
  const filled = record.filter((cell) => cell !== '');
  const width = titles.findLastIndex((title) => title !== '') + 1;
  if (record.slice(width).some((cell) => cell !== '')) {
    return badRow(line, null, 'The row has more cells than the header. Put a cell that has a separator in quotes.');
  }
  const cells: Partial<Record<UserColumn, string>> = {};
  for (const [i, column] of columns.entries()) {
    const cell = record[i] ?? '';
    // Spaces that reach here stood within quotes, so they are part of the password.
    const text = column === 'password' && cell.trim() !== '' && !AS_TEXT.test(cell) ? cell : tidy(cell);
    if (column && text !== '') cells[column] = text;
  }
  // A name may be wrapped within its cell. With a separator in it too, a stray quote has swallowed whole rows.
  if (cells.name && !(cells.name.includes('\n') && cells.name.includes(delimiter))) {
    cells.name = cells.name.replace(/[\n\t\u00a0]+/g, ' ');
  }
  if (width > 1 && filled.length === 1 && /[\s,;|]/.test(cells.username ?? '')) {
    return badRow(line, null, 'This looks like a remark, or a row with another separator, and not like a user.');
  }
  // Taken for a password, a hash would let in whoever has seen it.
  if (readBcryptHash(cells.password?.trim() ?? null) && cells.password_hash === undefined) {
    const { password, ...others } = cells;
    return withHash(line, others, password?.trim());
  }
  return withHash(line, cells, cells.password_hash);
}

function isRepeatedHeader(record: readonly string[], { columns }: Header): boolean {
  return columns.every((column, i) => !column || columnOf(record[i] ?? '') === column);
}

function afterLine(text: string, line: number): string {
  let start = 0;
  for (let i = 0; i < line; i++) start = text.indexOf('\n', start) + 1 || text.length;
  return text.slice(start);
}

function notesOn({ titles, columns }: Header, comments: readonly number[]): string[] {
  const ignored = titles.filter((title, i) => title !== '' && !columns[i]).map(quote);
  return [
    ...(ignored.length > 0 ? [`Ignored columns: ${ignored.join(', ')}. Known are: ${USER_COLUMNS.join(', ')}.`] : []),
    ...(comments.length > 0 ? [`Lines that start with # were skipped, the first at line ${comments[0]}.`] : []),
  ];
}

/** Hands each row to `add`, and returns the notes. */
export function readCsvUsers(text: string, header: Header, add: (row: UserRow) => void): string[] {
  const comments: number[] = [];
  let line = header.line + 1;
  const take = (record: string[], { lines }: { lines: number }): null => {
    const isBlank = record.every((cell) => cell.trim() === '' || cell === CODE_FENCE);
    const isComment = record[0]?.startsWith('#') && (header.columns[0] === 'username' || record.length === 1);
    if (isComment) comments.push(line);
    else if (!isBlank && !isRepeatedHeader(record, header)) add(toRow(record, line, header));
    line = header.line + lines + 1;
    return null;
  };
  try {
    const options = { ...CSV_OPTIONS, delimiter: header.delimiter, max_record_size: MAX_ROW_LENGTH, on_record: take };
    parse(afterLine(text, header.line), options);
  } catch (error) {
    // The parser's own message quotes the cell.
    if (!(error instanceof CsvError)) throw error;
    const size = error.code === 'CSV_MAX_RECORD_SIZE' ? `is longer than ${MAX_ROW_LENGTH} bytes, or ` : '';
    throw badInput(`Line ${line} ${size}has a quote that is not closed at the end of its cell.`, 'file');
  }
  return notesOn(header, comments);
}
