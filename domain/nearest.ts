import { fold } from './text.ts';

const MAX_SLIPS = 3;
/** No name is longer. */
const MAX_LENGTH = 256;

/** Whether so many slips turn the one into the other. A slip adds, drops or changes a letter, or swaps two. */
function isWithin(slips: number, a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > slips) return false;
  if (slips === 0 || a === b) return a === b;
  let at = 0;
  while (a[at] === b[at]) at++;
  const goesOn = (inA: number, inB: number): boolean => isWithin(slips - 1, a.slice(at + inA), b.slice(at + inB));
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at];
  return goesOn(1, 1) || goesOn(1, 0) || goesOn(0, 1) || (isSwap && goesOn(2, 2));
}

/** The known name that was probably meant. A short name is allowed fewer slips, or any other would do. */
export function nearestName(typed: string, known: readonly string[]): string | undefined {
  if (typed.length > MAX_LENGTH) return undefined;
  const key = fold(typed);
  const others = known.filter((name) => name !== typed && name.length <= MAX_LENGTH);
  const keys = others.map(fold);
  for (let slips = 0; slips <= Math.min(MAX_SLIPS, Math.ceil(key.length / 3)); slips++) {
    const found = keys.findIndex((other) => isWithin(slips, key, other));
    if (found >= 0) return others[found];
  }
  return undefined;
}
