import { CsvError, parse } from 'csv-parse/sync';
import { badInput } from '../../../domain/errors.ts';
import { fold } from '../../../domain/text.ts';
import { USER_COLUMNS, type UserColumn } from '../../../domain/transfer/user-file.ts';
import { isSliceOver, pause } from '../../system/time-slices.ts';

const DELIMITERS = [',', ';', '\t', '|', '，'];
export const HEADER_WITHIN_LINES = 50;
const MAX_HEADER_LENGTH = 20_000;
const MAX_TITLE_LENGTH = 200;

/** Folded, and without spaces or punctuation. */
const SPELLINGS: Readonly<Record<UserColumn, string>> = {
  username: 'username login loginname 用户名 账号 帐号 登录名',
  name: 'name fullname displayname userdisplayname 姓名 显示名 显示名称',
  email: 'email emailaddress mail 邮箱 电子邮箱 邮件 电子邮件 邮箱地址',
  password: 'password 密码 初始密码',
  password_hash: 'passwordhash 密码哈希',
  enabled: 'enabled active 启用 是否启用',
  groups: 'groups group 组 用户组 分组 群组',
};
const COLUMNS = new Map(USER_COLUMNS.flatMap((column) => SPELLINGS[column].split(' ').map((it) => [it, column])));

export const CSV_OPTIONS = { relax_column_count: true, relax_quotes: true, trim: true, record_delimiter: '\n' };

export interface Header {
  readonly line: number;
  readonly delimiter: string;
  readonly titles: readonly string[];
  /** By position; undefined for a column that means nothing here. */
  readonly columns: readonly (UserColumn | undefined)[];
  /** Only those that mean something, so that a row costs no more for all the others. */
  readonly known: readonly (readonly [position: number, column: UserColumn])[];
  /** Without the blank titles at its end. */
  readonly width: number;
}

export function columnOf(title: string): UserColumn | undefined {
  if (title.length > MAX_TITLE_LENGTH) return undefined;
  return COLUMNS.get(fold(title).replace(/\([^()]*\)|[^\p{L}\p{N}]/gu, ''));
}

function titlesIn(line: string, delimiter: string): string[] {
  try {
    return line.length > MAX_HEADER_LENGTH ? [] : (parse(line, { ...CSV_OPTIONS, delimiter })[0] ?? []);
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}

function headerOf(titles: readonly string[], line: number, delimiter: string): Header {
  const columns = titles.map(columnOf);
  const known = columns.flatMap((column, position) => (column ? [[position, column] as const] : []));
  return { line, delimiter, titles, columns, known, width: titles.findLastIndex((title) => title !== '') + 1 };
}

/** The line near the top that names `username` and the most other columns. What stands above it is a title. */
export async function findHeader(text: string): Promise<Header | null> {
  const lines = text.split('\n', HEADER_WITHIN_LINES);
  const declared = /^"?sep=(.)/i.exec(lines[0] ?? '')?.[1];
  let best: Header | null = null;
  for (const [i, line] of lines.entries()) {
    for (const delimiter of declared ? [declared, ...DELIMITERS] : DELIMITERS) {
      if (isSliceOver()) await pause();
      const header = headerOf(titlesIn(line, delimiter), i + 1, delimiter);
      if (header.columns.includes('username') && (!best || header.known.length > best.known.length)) best = header;
    }
  }
  const twice = best?.known.map(([, column]) => column).find((column, i, all) => all.indexOf(column) !== i);
  if (twice) throw badInput(`Line ${best?.line} has two columns that both mean ${twice}. Remove one.`, 'file');
  return best;
}
