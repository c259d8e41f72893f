import type { Collection } from '../collection.ts';
import { batchesOf } from '../lists.ts';
import type { RecordKind } from '../record-kind.ts';

export type FactKind =
  | 'secretKnown'
  | 'accountSetUp'
  | 'roleLent'
  | 'scopeDeleted'
  | 'grantEndedIn'
  | 'grantRevoked'
  | 'grantChanged'
  | 'removedByReview'
  | 'tokenRevoked'
  | 'userDeleted'
  | 'deletedUserCreated'
  | 'groupsJoined'
  | 'apolloImported';

/** Something that has happened, on which a later decision rests. Unlike an audit entry, it outlasts the retention. */
export interface Fact {
  readonly kind: FactKind;
  /** What it is looked up by. */
  readonly about: string;
  /** Tells it from the other facts of its kind about the same thing. */
  readonly detail: string;
  readonly firstAt: number;
  readonly lastAt: number;
}

/** Unique key: `kind` with `about` and `detail`. */
export interface FactRepository extends Collection<Fact> {
  /** As `insert`, but one that is there already gets the earlier `firstAt` and the later `lastAt`, so a repeat does no harm. */
  note(facts: readonly Fact[]): Promise<void>;
  /** Those about any of these, in any order. */
  find(kind: FactKind, about: readonly string[]): Promise<Fact[]>;
  /** Of every kind. */
  removeAbout(about: string): Promise<void>;
}

/** Stores index by it, so its form must not change. */
export const factId = ({ kind, about, detail }: Fact): string => JSON.stringify([kind, about, detail]);

const MERGED_AT_ONCE = 100;

const merged = (stored: Fact, next: Fact): Fact => ({
  ...stored,
  firstAt: Math.min(stored.firstAt, next.firstAt),
  lastAt: Math.max(stored.lastAt, next.lastAt),
});

export const FACTS: RecordKind<Fact, FactRepository> = {
  name: 'facts',
  fields: { kind: 'text', about: 'text', detail: 'text', firstAt: 'number', lastAt: 'number' },
  key: factId,
  indexes: ['about'],
  expires: false,
  isBackedUp: true,
  port: ({ insert, scan, findBy, change, remove }) => ({
    insert,
    scan,
    async note(facts) {
      const stored = new Set(await insert(facts));
      for (const batch of batchesOf(
        facts.filter((fact) => !stored.has(fact)),
        MERGED_AT_ONCE,
      ))
        await Promise.all(batch.map((fact) => change(factId(fact), (earlier) => merged(earlier ?? fact, fact))));
    },
    find: async (kind, about) => (await findBy('about', about)).filter((fact) => fact.kind === kind),
    removeAbout: async (about) => remove((await findBy('about', [about])).map(factId)),
  }),
};

/** 0 if there are none. */
export const latestOf = (facts: readonly Fact[]): number => facts.reduce((at, { lastAt }) => Math.max(at, lastAt), 0);
