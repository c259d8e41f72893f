import type { ItemStatus } from '../../../application/reviews/item-views.ts';
import type { Evidence, EvidenceItem } from '../../../application/reviews/read-review-evidence.ts';

/** Of each list. The CSV has them all. */
const MAX_LISTED = 500;

export type Counts = Partial<Record<ItemStatus, number>>;

/** What an auditor reads one by one. */
export const LISTED = ['removed', 'task', 'done', 'undecided'] as const satisfies ItemStatus[];

export interface Summary extends Omit<Evidence, 'items'> {
  readonly counts: Counts;
  /** By who decided. Null stands for the close. */
  readonly reviewers: ReadonlyMap<string | null, Counts>;
  readonly listed: ReadonlyMap<ItemStatus, readonly EvidenceItem[]>;
}

function count(counts: Counts, { status }: EvidenceItem): Counts {
  counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

export async function summarise({ items, ...about }: Evidence): Promise<Summary> {
  const [counts, reviewers] = [{}, new Map<string | null, Counts>()];
  const listed = new Map<ItemStatus, EvidenceItem[]>(LISTED.map((status) => [status, []]));
  for await (const batch of items) {
    for (const item of batch) {
      count(counts, item);
      const by = item.decision && (item.decision.isByClose ? null : item.decision.by);
      if (item.decision) reviewers.set(by, count(reviewers.get(by) ?? {}, item));
      const list = listed.get(item.status);
      if (list && list.length < MAX_LISTED) list.push(item);
    }
  }
  return { ...about, counts, reviewers, listed };
}
