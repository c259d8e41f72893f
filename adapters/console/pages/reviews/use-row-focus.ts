import { useRef } from 'preact/hooks';

const STEPS: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1 };

/** For a list that is worked through by keyboard, and whose rows leave it as they are dealt with. */
export function useRowFocus() {
  const ref = useRef<HTMLDivElement>(null);
  const place = useRef<number | null>(null);
  const rows = (): Element[] => [...(ref.current?.querySelectorAll('tbody tr') ?? [])];
  const controlsOf = (row?: Element | null) => [
    ...(row?.querySelectorAll<HTMLElement>('input, button:not(.skip)') ?? []),
  ];
  return {
    ref,
    /** The arrow keys go to the same control in the nearest row that has it. */
    onKeyDown(event: KeyboardEvent): void {
      const [step, control] = [STEPS[event.key], event.target as HTMLElement];
      const row = control.closest('tr');
      if (!step || !row || !controlsOf(row).includes(control)) return;
      const like = rows()
        .flatMap(controlsOf)
        .filter((it) => it.tagName === control.tagName && it.className === control.className);
      like[like.indexOf(control) + step]?.focus();
      event.preventDefault();
    },
    /** Call it before a change that may take away the control that has the focus. */
    remember(row: number): void {
      place.current = Math.max(0, row);
    },
    /** Call it once the list shows the change. */
    restore(): void {
      const row = place.current;
      place.current = null;
      if (row === null || !document.activeElement?.matches('body, main')) return;
      const firstIn = (it: Element) => it.querySelector<HTMLElement>('button:not(.skip)') ?? [];
      const next = rows().slice(row).flatMap(firstIn)[0] ?? rows().flatMap(firstIn).at(-1);
      (next ?? ref.current)?.focus();
    },
  };
}
