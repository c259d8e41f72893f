import { printParseErrorCode, visit } from 'jsonc-parser';
import { MAX_DEPTH, MAX_VALUES } from '../limits.ts';
import { type Entry, TOO_DEEP, TOO_MANY_VALUES, Unreadable, type Written, type WrittenFile } from './written.ts';

const inWords = (camelCase: string): string => camelCase.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();

/** Comments and trailing commas are allowed. */
export function readJson(text: string, file: WrittenFile): void {
  const open: { line: number; entries: Entry[]; key?: Omit<Entry, 'value'> }[] = [];
  let values = 0;
  const add = (value: Written, line: number): void => {
    if (++values > MAX_VALUES) throw new Unreadable(line, TOO_MANY_VALUES);
    const holder = open.at(-1);
    if (holder) holder.entries.push({ key: '', line, ...holder.key, value });
    else file.documents.push({ line, value });
  };
  const begin = (_: number, __: number, line: number): void => {
    if (open.push({ line: line + 1, entries: [] }) > MAX_DEPTH) throw new Unreadable(line + 1, TOO_DEEP);
  };
  const end = (build: (entries: Entry[]) => Written) => (): void => {
    const closed = open.pop();
    if (closed) add(build(closed.entries), closed.line);
  };
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: end((entries) => file.object(entries)),
      onArrayEnd: end((entries) => file.list(entries)),
      onObjectProperty: (key, _, __, line) => {
        const holder = open.at(-1);
        if (holder) holder.key = { key, line: line + 1 };
      },
      onLiteralValue: (value, offset, length, line) =>
        add(typeof value === 'string' || value === null ? value : text.slice(offset, offset + length), line + 1),
      onError: (code, _, __, line, column) => {
        const advice = 'Check the straight double quotes, commas and brackets there.';
        throw new Unreadable(
          line + 1,
          `This is not JSON: ${inWords(printParseErrorCode(code))} at column ${column + 1}. ${advice}`,
        );
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
}
