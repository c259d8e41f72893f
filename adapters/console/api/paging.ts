export interface PageRequest {
  readonly offset: number;
  readonly limit: number;
}

export interface Page<T> {
  readonly items: readonly T[];
  readonly hasMore: boolean;
}

/** The most that the API gives at once. */
export const LARGEST_PAGE = 500;

/** Reads page after page until the list ends or `most` items have come. */
export async function readUpTo<T>(most: number, load: (page: PageRequest) => Promise<Page<T>>): Promise<Page<T>> {
  const items: T[] = [];
  for (let offset = 0; offset < most; offset += LARGEST_PAGE) {
    const page = await load({ offset, limit: Math.min(LARGEST_PAGE, most - offset) });
    items.push(...page.items);
    if (!page.hasMore) return { items, hasMore: false };
  }
  return { items, hasMore: true };
}
