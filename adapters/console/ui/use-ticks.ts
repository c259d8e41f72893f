import { useState } from 'preact/hooks';

interface Tick<T> {
  /** As it was last shown. */
  readonly row: T;
  /** The searches that are known to find it. */
  readonly seenIn: readonly string[];
}

/**
 * The ticked rows of a paged list. A tick holds on every page, but counts only under a search that has shown its row, so
 * that no action reaches someone whom a filter has hidden.
 */
export function useTicks<T>(idOf: (row: T) => string, search: unknown) {
  const key = JSON.stringify(search);
  const [ticks, setTicks] = useState<ReadonlyMap<string, Tick<T>>>(new Map());
  const [shown, setShown] = useState<{ key: string; rows: readonly T[] }>({ key, rows: [] });
  /** The box that the keyboard is at: a row's, or null for that of the whole page. */
  const [focused, setFocused] = useState<string | null>(null);
  const change = (rows: readonly T[], under: string, isTicked: (wasTicked: boolean) => boolean): void =>
    setTicks((before) => {
      const after = new Map(before);
      for (const row of rows) {
        const tick = before.get(idOf(row));
        if (isTicked(!!tick)) after.set(idOf(row), { row, seenIn: [...new Set([...(tick?.seenIn ?? []), under])] });
        else after.delete(idOf(row));
      }
      return after;
    });
  return {
    shown: shown.rows,
    chosen: [...ticks.values()].filter(({ seenIn }) => seenIn.includes(key)).map(({ row }) => row),
    has: (row: T): boolean => ticks.has(idOf(row)),
    set: (rows: readonly T[], isTicked: boolean): void => change(rows, shown.key, () => isTicked),
    isFocused: (row: T | null): boolean => focused === (row && idOf(row)),
    onFocus: (row: T | null): void => setFocused(row === null ? null : idOf(row)),
    keepOnly(rows: readonly T[]): void {
      const ids = new Set(rows.map(idOf));
      setTicks((before) => new Map([...before].filter(([id]) => ids.has(id))));
    },
    onShown(rows: readonly T[]): void {
      setShown({ key, rows });
      change(rows, key, (wasTicked) => wasTicked);
    },
  };
}

export type Ticks<T> = ReturnType<typeof useTicks<T>>;
