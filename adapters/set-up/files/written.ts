// What a file says, before it is known what it means.
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import { quote } from '../../../domain/text.ts';
import { MAX_DEPTH, MAX_VALUES } from '../limits.ts';
import type { FileMistake, Place } from './mistakes.ts';

/** A text is as it was typed, also where it looks like a number or a flag. Null is a value that was left empty. */
export type Written = string | null | readonly Written[] | { readonly [key: string]: Written };

export interface Entry {
  readonly key: string;
  readonly line: number;
  readonly value: Written;
}

export const TOO_DEEP = `This is nested more than ${MAX_DEPTH} levels deep. Look for a bracket that is not closed.`;
export const TOO_MANY_VALUES = `A set-up may have ${MAX_VALUES.toLocaleString('en')} values, and an alias counts as all that it stands for. Split it into several, each with its own name.`;

/** Ends the reading of a file, where going on would tell only of what follows from the same mistake. */
export class Unreadable extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** Builds the values of one file, and remembers the line of each. */
export class WrittenFile {
  /** YAML can have several. */
  readonly documents: { readonly line: number; readonly value: Written }[] = [];
  readonly mistakes: FileMistake[] = [];
  private readonly lines = new Map<object, ReadonlyMap<string, number> | readonly number[]>();

  constructor(readonly file: string) {}

  list(items: readonly Omit<Entry, 'key'>[]): Written {
    const list = items.map(({ value }) => value);
    this.lines.set(
      list,
      items.map(({ line }) => line),
    );
    return list;
  }

  /** A repeated key is a mistake, since the second would silently win. The defaults give way in silence. */
  object(entries: readonly Entry[], defaults: readonly Entry[] = []): Written {
    const lines = new Map<string, number>();
    const isFirst = ({ key, line }: Entry): boolean => !lines.has(key) && Boolean(lines.set(key, line));
    const own = entries.filter((entry) => {
      if (isFirst(entry)) return true;
      this.add(
        entry.line,
        `${quote(entry.key)} is on line ${lines.get(entry.key)} already. Join the two, or remove one.`,
      );
      return false;
    });
    const object = Object.fromEntries([...own, ...defaults.filter(isFirst)].map(({ key, value }) => [key, value]));
    this.lines.set(object, lines);
    return object;
  }

  entriesOf(object: Readonly<Record<string, Written>>): Entry[] {
    return Object.entries(object).map(([key, value]) => ({ key, value, line: this.lineIn(object, key) ?? 1 }));
  }

  add(line: number, message: string): void {
    this.mistakes.push({ file: this.file, line, message });
  }

  /** As far as the path leads. */
  placeOf(document: WrittenFile['documents'][number], path: SetUpPath): Place {
    let { line, value }: { line: number; value: unknown } = document;
    for (const key of path) {
      const next = this.lineIn(value, key);
      if (next === undefined) break;
      [line, value] = [next, (value as Record<string, unknown>)[key]];
    }
    return { file: this.file, line };
  }

  private lineIn(holder: unknown, key: string | number): number | undefined {
    const lines = this.lines.get(holder as object);
    return lines instanceof Map ? lines.get(String(key)) : (lines as number[] | undefined)?.[Number(key)];
  }
}
