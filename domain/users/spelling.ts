import { MAX_TEXT_LENGTH } from '../text.ts';

/**
 * Stricter than `fold`: only case and composition are overlooked. A source that keeps `ross` for one person may well
 * give `roß` or `ｒoss` to another. The Kelvin sign is left as it is, since either step would make a `k` of it.
 */
export function spellingOf(userId: string): string {
  if (userId.length > MAX_TEXT_LENGTH) return userId;
  return userId.replace(/[^\u212a]+/g, (part) => part.toLowerCase().normalize('NFC'));
}
