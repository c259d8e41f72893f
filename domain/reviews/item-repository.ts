import type { Collection } from '../collection.ts';
import type { RecordKind, TextRange } from '../record-kind.ts';
import { ITEM_STATES, type ItemState, type ReviewItem, type StateCounts } from './review-item.ts';

export interface StoredItem extends ReviewItem {
  /** Its state, then its id. */
  readonly place: string;
}

export interface ItemRange {
  readonly review: string;
  readonly state?: ItemState | undefined;
  readonly section?: string | undefined;
}

/** Unique key: `id`. None is ever removed. */
export interface ReviewItemRepository extends Collection<StoredItem> {
  /** Skips those that are there. */
  add(items: readonly ReviewItem[]): Promise<void>;
  /** In any order. */
  findByIds(ids: readonly string[]): Promise<ReviewItem[]>;
  /** In batches and in the order of `id`, after skipping some. A change of state meanwhile hides no other item. */
  read(range: ItemRange, skip?: number): AsyncIterable<readonly ReviewItem[]>;
  count(review: string): Promise<StateCounts>;
  /** As `ReviewRepository.change`. */
  change(id: string, edit: (item: ReviewItem) => ReviewItem | null): Promise<ReviewItem | null>;
}

const FIRST_BATCH = 100;
const LARGEST_BATCH = 500;

const stored = (item: ReviewItem): StoredItem => ({ ...item, place: `${item.state}.${item.id}` });

function rangeOf({ review, state, section }: ItemRange): TextRange {
  const prefix = [state, review, section].filter((part) => part !== undefined).join('.');
  return { from: `${prefix}.`, to: `${prefix}/` };
}

export const REVIEW_ITEMS: RecordKind<StoredItem, ReviewItemRepository> = {
  name: 'reviewItems',
  fields: {
    id: 'text',
    holder: 'json',
    holderName: 'json',
    access: 'json',
    reason: 'json',
    givenAt: 'json',
    givenBy: 'json',
    expiresAt: 'json',
    use: 'json',
    state: 'text',
    decision: 'json',
    endedAt: 'json',
    spared: 'json',
    place: 'text',
  },
  key: ({ id }) => id,
  indexes: ['id', 'place'],
  expires: false,
  isBackedUp: true,
  port: ({ insert, scan, findBy, findBetween, countBetween, change }) => ({
    insert,
    scan,
    add: async (items) => void (await insert(items.map(stored))),
    findByIds: (ids) => findBy('id', ids),
    async *read(range, skip = 0) {
      const field = range.state ? 'place' : 'id';
      let { from, to } = rangeOf(range);
      for (let page = { offset: skip, limit: FIRST_BATCH }; ; page = { offset: 0, limit: LARGEST_BATCH }) {
        const items = await findBetween(field, { from, to }, page);
        const last = items.at(-1);
        if (last) yield items;
        if (!last || items.length < page.limit) return;
        from = `${last[field]}#`;
      }
    },
    async count(review) {
      const counts = ITEM_STATES.map(async (state) => [state, await countBetween('place', rangeOf({ review, state }))]);
      return Object.fromEntries(await Promise.all(counts));
    },
    change: (id, edit) =>
      change(id, (item) => {
        const edited = item && edit(item);
        return edited && stored(edited);
      }),
  }),
};
