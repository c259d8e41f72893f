/**
 * Joins the look-ups that are asked for in the same turn, such as a GraphQL request's aliases, into one query.
 * Nothing is kept afterwards, and the query starts after the last of them was asked, so no answer is ever stale.
 * Look-ups for which `groupOf` differs stay apart.
 */
export function batched<Ask, Result>(
  load: (asks: Ask[]) => Promise<Result>,
  groupOf: (ask: Ask) => unknown = () => null,
): (ask: Ask) => Promise<Result> {
  const batches = new Map<unknown, { asks: Ask[]; result: Promise<Result> }>();
  return (ask) => {
    const group = groupOf(ask);
    let batch = batches.get(group);
    if (!batch) {
      const asks: Ask[] = [];
      const result = Promise.resolve().then(() => {
        batches.delete(group);
        return load(asks);
      });
      batch = { asks, result };
      batches.set(group, batch);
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
