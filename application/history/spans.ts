import type { EarlierState } from '../../domain/history/earlier-state.ts';
import { groupBy } from '../../domain/lists.ts';
import { inOrderOfTime } from './states.ts';

/** It includes `from`, and ends before `until`. */
export interface Span {
  readonly from: number;
  readonly until: number;
}

/** How something stood for a while. */
export interface Version<T> extends Span {
  readonly value: T;
}

/** One record's versions within a span, in order, by the rule of `standingAt`. `present` is undefined if it is gone. */
export function versionsOf<T>(
  span: Span,
  states: readonly EarlierState[],
  read: (state: EarlierState) => T,
  present: T | undefined,
): Version<T>[] {
  const versions: Version<T>[] = [];
  let { from } = span;
  for (const state of states.toSorted(inOrderOfTime)) {
    const until = Math.min(state.until, span.until);
    if (from < until) versions.push({ from, until, value: read(state) });
    from = Math.max(from, until);
  }
  if (present !== undefined && from < span.until) versions.push({ from, until: span.until, value: present });
  return versions;
}

/** The same for several records, each from its creation on. The present ones must have been read first. */
export function versionsOfEach<T extends { readonly createdAt: number }>(
  span: Span,
  present: readonly T[],
  states: readonly EarlierState[],
  idOf: (record: T) => string,
): Version<T>[][] {
  const records = new Map(states.map((state): [EarlierState, T] => [state, JSON.parse(state.data)]));
  const read = (state: EarlierState): T => records.get(state) as T;
  const [earlier, current] = [groupBy(states, (it) => idOf(read(it))), new Map(present.map((it) => [idOf(it), it]))];
  return [...new Set([...earlier.keys(), ...current.keys()])].map((id) =>
    versionsOf(span, earlier.get(id) ?? [], read, current.get(id)).flatMap((version) =>
      within([version], { from: version.value.createdAt, until: span.until }),
    ),
  );
}

/** The parts of these that lie within the span. They are in order, and do not overlap. */
export function within<T extends Span>(spans: readonly T[], { from, until }: Span): T[] {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((spans[middle] as T).until <= from) low = middle + 1;
    else high = middle;
  }
  const parts: T[] = [];
  for (let it = spans[low]; it && it.from < until && from < until; it = spans[++low])
    parts.push({ ...it, from: Math.max(from, it.from), until: Math.min(until, it.until) });
  return parts;
}

/** Adds a version to a list in order of time. If it goes on from the last one and is the same, that grows instead. */
export function extend<T>(versions: Version<T>[], next: Version<T>, isSame: (a: T, b: T) => boolean): void {
  const last = versions.at(-1);
  if (last?.until === next.from && isSame(last.value, next.value))
    versions[versions.length - 1] = { ...last, until: next.until };
  else versions.push(next);
}
