// Each line of the overview is a search that does a bounded amount of work, and says where to go on.
import { DAY_MS } from '../../domain/durations.ts';
import { refusal } from '../../domain/errors.ts';
import { batchesOf } from '../../domain/lists.ts';
import { checkPage, MAX_OFFSET, MAX_PAGE_SIZE, type Page, type PageRequest } from '../../domain/paging.ts';
import type { Scheduler } from '../../domain/system.ts';
import { compareText } from '../../domain/text.ts';

/** After this long with no use, access is unused and an account is dormant. */
export const IDLE_MS = 90 * DAY_MS;

/** What one request may spend. Looking at a record that came in a batch costs 1. */
export const BUDGET = 5000;
const COST_OF_SOURCE = 50;
/** For a record that takes reads of its own. */
export const COST_OF_READS = 5;
const JUDGED_TOGETHER = 20;

export interface Search {
  /** The `next` of the answer before. */
  readonly after?: string | undefined;
  readonly limit: number;
}

export interface Findings<T> {
  readonly items: readonly T[];
  /** Null once everything has been looked at. Until then an answer may have few items, or none. */
  readonly next: string | null;
}

export interface Step<T> {
  /** Where to go on after this one. */
  readonly place: string;
  readonly finding: T | null;
  readonly cost: number;
}

/** Goes through some records. It starts at the first if it is given an empty place. */
export type Source<T> = (place: string) => AsyncIterable<Step<T>>;

type Judge<Item, T> = (item: Item) => T | null | Promise<T | null>;

/** A source for a list that is read by the page. `judgeOf` may read what the whole page needs. */
export function throughPages<Item, T>(
  read: (page: PageRequest) => Page<Item> | Promise<Page<Item>>,
  judgeOf: (items: readonly Item[]) => Judge<Item, T> | Promise<Judge<Item, T>>,
  costOf: (item: Item) => number = () => 1,
): Source<T> {
  return async function* (place) {
    let offset = Number(place);
    if (!Number.isInteger(offset) || offset < 0 || offset > MAX_OFFSET) throw refusal('notANext');
    for (let hasMore = true; hasMore; ) {
      const page = await read({ offset, limit: MAX_PAGE_SIZE });
      const judge = await judgeOf(page.items);
      for (const batch of batchesOf(page.items, JUDGED_TOGETHER)) {
        const findings = await Promise.all(batch.map(judge));
        for (const [i, item] of batch.entries())
          yield { place: `${++offset}`, finding: findings[i] ?? null, cost: costOf(item) };
      }
      hasMore = page.hasMore && page.items.length > 0;
    }
  };
}

function readCursor(after: string | undefined): [source: string, place: string] {
  if (after === undefined) return ['', ''];
  // No name has a line break.
  const [source, place, ...rest] = after.split('\n');
  if (source === undefined || place === undefined || rest.length > 0) throw refusal('notANext');
  return [source, place];
}

/** Takes the sources in the order of their names, so one that comes or goes meanwhile moves no other. */
export async function findAmong<T>(
  sources: Iterable<readonly [name: string, source: Source<T>]>,
  { after, limit }: Search,
  scheduler: Scheduler,
): Promise<Findings<T>> {
  checkPage({ offset: 0, limit });
  const [first, firstPlace] = readCursor(after);
  const remaining = [...sources].filter(([name]) => compareText(name, first) >= 0);
  const items: T[] = [];
  let spent = 0;
  for (const [name, source] of remaining.sort(([a], [b]) => compareText(a, b))) {
    let place = name === first ? firstPlace : '';
    if (spent >= BUDGET) return { items, next: `${name}\n${place}` };
    spent += COST_OF_SOURCE;
    for await (const step of source(place)) {
      if (step.finding !== null && items.length === limit) return { items, next: `${name}\n${place}` };
      if (step.finding !== null) items.push(step.finding);
      place = step.place;
      spent += step.cost;
      if (spent >= BUDGET) return { items, next: `${name}\n${place}` };
      await scheduler.pauseIfDue();
    }
  }
  return { items, next: null };
}
