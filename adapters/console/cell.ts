import { useLayoutEffect, useState } from 'preact/hooks';

/** A value that lives outside any component. */
export class Cell<T> {
  readonly listeners = new Set<() => void>();

  constructor(public value: T) {}

  set(value: T): void {
    this.value = value;
    for (const listener of this.listeners) listener();
  }
}

export function useCell<T>(cell: Cell<T>): T {
  const [, redraw] = useState({});
  const shown = cell.value;
  useLayoutEffect(() => {
    const listener = (): void => redraw({});
    cell.listeners.add(listener);
    if (cell.value !== shown) listener();
    return () => void cell.listeners.delete(listener);
  }, [cell, shown]);
  return shown;
}
