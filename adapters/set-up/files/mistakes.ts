import { OperatorError } from '../../../domain/operator-error.ts';
import { compareText } from '../../../domain/text.ts';
import { printable } from '../printable.ts';

const MAX_SHOWN = 100;

export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface FileMistake extends Place {
  /** What is wrong, and what to do about it. */
  readonly message: string;
}

/** In the form that editors and CI systems make a link of. */
export const describePlace = ({ file, line }: Place): string => `${file}:${line}`;

export const describeMistake = (mistake: FileMistake): string => `${describePlace(mistake)}: ${mistake.message}`;

export function inLines(mistakes: readonly FileMistake[]): string {
  const lines = mistakes.slice(0, MAX_SHOWN).map((it) => `\n${printable(describeMistake(it))}`);
  return `${lines.join('')}${mistakes.length > lines.length ? `\nand ${mistakes.length - lines.length} more.` : ''}`;
}

export class InvalidSetUp extends OperatorError {
  readonly mistakes: readonly FileMistake[];

  constructor(found: readonly FileMistake[]) {
    const mistakes = found.toSorted((a, b) => compareText(a.file, b.file) || a.line - b.line);
    const some = mistakes.length === 1 ? 'a mistake' : `${mistakes.length} mistakes`;
    super(`The set-up has ${some}, and nothing was changed.${inLines(mistakes)}`);
    this.mistakes = mistakes;
  }
}
