import { fold } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';

const CANDIDATES = { offset: 0, limit: 500, includeDisabled: false };

/** Some that a misspelt one may stand for. A slip seldom spoils both ends of a name. */
export async function usernamesLike(typed: string, deps: Needs<'users'>): Promise<string[]> {
  const key = fold(typed.trim());
  const keywords = [key.slice(0, 1), key.slice(0, 3), key.slice(-3)];
  const pages = await Promise.all(keywords.map((keyword) => deps.users.search({ keyword, ...CANDIDATES })));
  return pages.flatMap(({ items }) => items.map(({ userId }) => userId));
}
