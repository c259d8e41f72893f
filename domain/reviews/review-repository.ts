import type { Collection } from '../collection.ts';
import type { PageRequest } from '../paging.ts';
import type { RecordKind } from '../record-kind.ts';
import type { Review } from './review.ts';

/** With what it is found by. */
export interface StoredReview extends Review {
  /** Newest first. */
  readonly order: string;
  readonly activity: 'active' | 'past';
}

const END_OF_TIME = 1e15;

const stored = (review: Review): StoredReview => ({
  ...review,
  order: `${`${END_OF_TIME - Math.floor(review.startedAt)}`.padStart(16, '0')}.${review.id}`,
  activity: review.stage === 'closed' && review.nextAt === null ? 'past' : 'active',
});

/** Unique key: `id`. None is ever removed. */
export interface ReviewRepository extends Collection<StoredReview> {
  /** False when the id is taken. */
  add(review: Review): Promise<boolean>;
  find(id: string): Promise<Review | null>;
  findByIds(ids: readonly string[]): Promise<Review[]>;
  /** Those that are not closed, or have a next round to start. Newest first. */
  listActive(): Promise<Review[]>;
  /** Newest first. */
  list(page: PageRequest): Promise<Review[]>;
  /** One atomic step. `edit` may run more than once, and its null leaves all as it is. Returns its last answer. */
  change(id: string, edit: (review: Review) => Review | null): Promise<Review | null>;
}

export const REVIEWS: RecordKind<StoredReview, ReviewRepository> = {
  name: 'reviews',
  fields: {
    id: 'text',
    name: 'text',
    scope: 'json',
    stage: 'text',
    startedAt: 'number',
    starter: 'json',
    isByOwner: 'flag',
    dueAt: 'number',
    removeUndecided: 'flag',
    repeatMonths: 'json',
    nextAt: 'json',
    isStopped: 'flag',
    round: 'number',
    firstAt: 'number',
    rulings: 'json',
    rulingCount: 'number',
    toldAt: 'json',
    settledAt: 'number',
    closedAt: 'json',
    closer: 'json',
    counts: 'json',
    order: 'text',
    activity: 'text',
  },
  key: ({ id }) => id,
  indexes: ['id', 'order', 'activity'],
  expires: false,
  isBackedUp: true,
  port: ({ insert, scan, find, findBy, findBetween, change }) => ({
    insert,
    scan,
    find,
    add: async (review) => (await insert([stored(review)])).length > 0,
    findByIds: (ids) => findBy('id', ids),
    listActive: async () => (await findBy('activity', ['active'])).sort((a, b) => (a.order < b.order ? -1 : 1)),
    list: (page) => findBetween('order', { from: '0', to: ':' }, page),
    change: (id, edit) =>
      change(id, (review) => {
        const edited = review && edit(review);
        return edited && stored(edited);
      }),
  }),
};
