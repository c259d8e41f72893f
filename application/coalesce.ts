/**
 * Joins the look-ups that are asked for in the same turn, such as a GraphQL request's aliases, into one query.
 * Nothing is kept afterwards, and the query starts after the last of them was asked, so no answer is ever stale.
 */
export function coalesce<Ask, Result>(load: (asks: Ask[]) => Promise<Result>): (ask: Ask) => Promise<Result> {
  let batch: { asks: Ask[]; result: Promise<Result> } | null = null;
  return (ask) => {
    if (!batch) {
      const asks: Ask[] = [];
      const result = Promise.resolve().then(() => {
        batch = null;
        return load(asks);
      });
      batch = { asks, result };
    }
    batch.asks.push(ask);
    return batch.result;
  };
}

export function union(lists: readonly (readonly string[])[]): string[] {
  const all = new Set<string>();
  for (const list of lists) for (const item of list) all.add(item);
  return [...all];
}
