// A list whose rows are ticked, and the bar of what can be done with them.
import type { ComponentChildren } from 'preact';
import { common } from '../words/common.ts';
import { Button } from './button.tsx';
import type { Ticks } from './use-ticks.ts';

const BAR_ID = 'bulk-actions';

/** After the box that the keyboard is at, and seen only while it has the focus. It spares the keyboard the rest of the list. */
function SkipToBar<T>({ ticks, after }: { ticks: Ticks<T>; after: T | null }) {
  const skip = () => document.querySelector<HTMLElement>(`#${BAR_ID} button`)?.focus();
  return (
    ticks.chosen.length > 0 &&
    ticks.isFocused(after) && (
      <button type="button" class="skip plain" onClick={skip}>
        {common.toActions}
      </button>
    )
  );
}

export function Tick<T>({ ticks, row, about }: { ticks: Ticks<T>; row: T; about: string }) {
  return (
    <>
      <input
        type="checkbox"
        aria-label={`${common.select}: ${about}`}
        checked={ticks.has(row)}
        onFocus={() => ticks.onFocus(row)}
        onChange={({ currentTarget }) => ticks.set([row], currentTarget.checked)}
      />
      <SkipToBar ticks={ticks} after={row} />
    </>
  );
}

export function TickAll<T>({ ticks, rows }: { ticks: Ticks<T>; rows: readonly T[] }) {
  if (rows.length === 0) return null;
  return (
    <div class="bulk">
      <label class="checkbox">
        <input
          type="checkbox"
          checked={rows.every(ticks.has)}
          onFocus={() => ticks.onFocus(null)}
          onChange={({ currentTarget }) => ticks.set(rows, currentTarget.checked)}
        />
        {common.selectAll}
      </label>
      <SkipToBar ticks={ticks} after={null} />
    </div>
  );
}

interface BarProps {
  readonly label: string;
  readonly status: string;
  readonly children: ComponentChildren;
  onClear(): void;
}

export function BulkBar({ label, status, onClear, children }: BarProps) {
  return (
    <section id={BAR_ID} class="bulk-bar" aria-label={label}>
      <span role="status">{status}</span>
      {children}
      <Button tone="plain" onClick={onClear}>
        {common.clearSelection}
      </Button>
    </section>
  );
}
