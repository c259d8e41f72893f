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

export interface List<Item> {
  read(page: PageRequest): Page<Item> | Promise<Page<Item>>;
  /** The list is in the order of this. */
  keyOf(item: Item): string;
}

/** A store steps over all that comes before an offset, so a long search takes the rest of its budget in one read. */
const sizeOfRead = (earlierReads: number): number => (earlierReads < 2 ? MAX_PAGE_SIZE : BUDGET - 2 * MAX_PAGE_SIZE);

/** How many of these keys have been looked at. The last one that was may have left the list since. */
function countUpTo(keys: readonly string[], last: string): number {
  return keys.indexOf(last) + 1 || keys.findLastIndex((key) => compareText(key, last) < 0) + 1;
}

/** A source for a list that is read by the page. `judgeOf` may read what the whole page needs. */
export function throughPages<Item, T>(
  { read, keyOf }: List<Item>,
  judgeOf: (items: readonly Item[]) => Judge<Item, T> | Promise<Judge<Item, T>>,
  costOf: (item: Item) => number = () => 1,
): Source<T> {
  return async function* (place) {
    const [, reached = '0', last = ''] = /^(\d+) (.*)$/s.exec(place) ?? [];
    if ((place !== '' && last === '') || Number(reached) > MAX_OFFSET) throw refusal('notANext');
    // Mending what the last answer found takes it out of the list, and moves the rest forward.
    let offset = Math.max(Number(reached) - MAX_PAGE_SIZE, 0);
    for (let reads = 0, hasMore = true; hasMore; reads++) {
      const page = await read({ offset, limit: sizeOfRead(reads) });
      const seen = reads === 0 && last !== '' ? countUpTo(page.items.map(keyOf), last) : 0;
      if (seen > 0) yield { place, finding: null, cost: seen };
      offset += seen;
      const items = page.items.slice(seen);
      const judge = await judgeOf(items);
      for (const batch of batchesOf(items, JUDGED_TOGETHER)) {
        const findings = await Promise.all(batch.map(judge));
        for (const [i, item] of batch.entries())
          yield { place: `${++offset} ${keyOf(item)}`, finding: findings[i] ?? null, cost: costOf(item) };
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
