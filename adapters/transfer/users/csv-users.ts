import { pipeline } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { badInput } from '../../../domain/errors.ts';
import { quote } from '../../../domain/text.ts';
import { USER_COLUMNS, type UserColumn, type UserRow } from '../../../domain/transfer/user-file.ts';
import { readBcryptHash } from '../../credentials/bcrypt/bcrypt-hash.ts';
import { pause } from '../../system/time-slices.ts';
import { CSV_OPTIONS, columnOf, type Header } from './csv-header.ts';
import { badRow, withHash } from './rows.ts';

const MAX_ROW_LENGTH = 200_000;
/** Other requests are served between two chunks. */
const CHUNK_BYTES = 2048;
/** How a spreadsheet is made to keep the zeros of 007. */
const AS_TEXT = /^="(.*)"$/;
/** Closes a table that was copied from a chat or a wiki. */
const CODE_FENCE = '```';
const PADDING = /^[\s\u200b]|[\s\u200b]$/;

function tidy(cell: string): string {
  const text = PADDING.test(cell) ? cell.replaceAll('\u200b', '').trim() : cell;
  return AS_TEXT.exec(text)?.[1] ?? text;
}

function toRow(record: readonly string[], line: number, { known, width, delimiter }: Header): UserRow {
  const filled = record.filter((cell) => cell !== '');
  if (record.slice(width).some((cell) => cell !== '')) {
    return badRow(line, null, 'The row has more cells than the header. Put a cell that has a separator in quotes.');
  }
  const cells: Partial<Record<UserColumn, string>> = {};
  for (const [i, column] of known) {
    const cell = record[i] ?? '';
    // Spaces that reach here stood within quotes, so they are part of the password.
    const text = column === 'password' && cell.trim() !== '' && !AS_TEXT.test(cell) ? cell : tidy(cell);
    if (text !== '') cells[column] = text;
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

function isRepeatedHeader(record: readonly string[], { known }: Header): boolean {
  return known.every(([i, column]) => columnOf(record[i] ?? '') === column);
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

async function* chunksOf(bytes: Buffer): AsyncIterable<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    if (start > 0) await pause();
    yield bytes.subarray(start, start + CHUNK_BYTES);
  }
}

/** Hands each row to `add`, and returns the notes. */
export async function readCsvUsers(text: string, header: Header, add: (row: UserRow) => void): Promise<string[]> {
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
    await pipeline(chunksOf(Buffer.from(afterLine(text, header.line))), parse(options).resume());
  } catch (error) {
    // The parser's own message quotes the cell.
    if (!(error instanceof CsvError)) throw error;
    const size = error.code === 'CSV_MAX_RECORD_SIZE' ? `is longer than ${MAX_ROW_LENGTH} bytes, or ` : '';
    throw badInput(`Line ${line} ${size}has a quote that is not closed at the end of its cell.`, 'file');
  }
  return notesOn(header, comments);
}
