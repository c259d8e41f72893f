import { fold } from './text.ts';

const MAX_SLIPS = 3;
/** No name is longer, and comparing takes quadratic time. */
const MAX_LENGTH = 256;

/** How many letters must be added, dropped, changed or swapped with the next. */
function slipsBetween(a: string, b: string): number {
  let [earlier, last] = [[] as number[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changed = (last[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min((last[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1, isSwap ? (earlier[j - 2] ?? 0) + 1 : changed);
    }
    [earlier, last] = [last, row];
  }
  return last[b.length] ?? 0;
}

/** The known name that was probably meant. A short name is allowed fewer slips, or any other would do. */
export function nearestName(typed: string, known: Iterable<string>): string | undefined {
  if (typed.length > MAX_LENGTH) return undefined;
  const key = fold(typed);
  let [nearest, most] = [undefined as string | undefined, Math.min(MAX_SLIPS, Math.ceil(key.length / 3))];
  for (const name of known) {
    if (name === typed || Math.abs(name.length - key.length) > most) continue;
    const slips = slipsBetween(key, fold(name));
    if (slips <= most) [nearest, most] = [name, slips - 1];
  }
  return nearest;
}
