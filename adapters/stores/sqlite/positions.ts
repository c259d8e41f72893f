// Whole numbers that keep the order of user ids, with gaps for those to come: the list-labelling scheme of Bender,
// Cole, Demaine, Farach-Colton and Zito, in which a full gap is mended by respacing the smallest sparse range around it.

const BITS = 52;
/** A range twice as wide may hold this many times more, which lets the whole range hold about a billion. */
const GROWTH = 1.49;
/** From this many at once, more are expected to follow in order, as in an import, and room is left for them. */
const LONG_RUN = 16;

export const POSITION_LIMIT = 2 ** BITS;

/** Positions `first`, `first + step`, and so on. */
export interface Spacing {
  readonly first: number;
  readonly step: number;
}

/** From `from` up to but not including `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** Null when the range is too narrow. */
export function spaceOut({ from, to }: Range, count: number): Spacing | null {
  const step = Math.floor((to - from) / count);
  return step < 1 ? null : { first: from + Math.floor(step / 2), step };
}

/** Null when the gap is too narrow. */
export function fillGap(gap: Range, count: number): Spacing | null {
  const start = { from: gap.from, to: gap.from + Math.floor((gap.to - gap.from) / LONG_RUN) };
  return (count >= LONG_RUN ? spaceOut(start, count) : null) ?? spaceOut(gap, count);
}

/** The smallest aligned range around the position that is still sparse with `extra` more in it. */
export function sparseRangeAround(position: number, extra: number, countIn: (range: Range) => number): Range {
  for (let bits = 1; bits < BITS; bits++) {
    const from = position - (position % 2 ** bits);
    const range = { from, to: from + 2 ** bits };
    if (countIn(range) + extra <= GROWTH ** bits) return range;
  }
  return { from: 0, to: POSITION_LIMIT };
}
