import { closest, distance } from 'fastest-levenshtein';
import { quote } from '../../domain/text.ts';

const MAX_TYPO_DISTANCE = 3;
const MAX_LISTED = 8;

/** A message for a misspelt name that says what was probably meant. */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const lowered = known.map((candidate) => candidate.toLowerCase());
  const nearest = closest(name.toLowerCase(), lowered);
  const message = `Unknown ${what} ${quote(name)}.`;
  if (distance(name.toLowerCase(), nearest) <= MAX_TYPO_DISTANCE) {
    return `${message} Did you mean ${known[lowered.indexOf(nearest)]}?`;
  }
  return known.length <= MAX_LISTED ? `${message} Choose from: ${known.join(', ')}.` : message;
}
