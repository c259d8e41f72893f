import type { Collection } from '../collection.ts';

export const FACT_KINDS = [
  'secretKnown',
  'accountSetUp',
  'roleLent',
  'scopeDeleted',
  'grantEndedIn',
  'grantRevoked',
  'grantChanged',
  'tokenRevoked',
  'userDeleted',
  'deletedUserCreated',
  'apolloImported',
] as const;

export type FactKind = (typeof FACT_KINDS)[number];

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
  /** As `insert`, but one that is there already is `merged`. So the order of calls does not matter, nor does a repeat. */
  note(facts: readonly Fact[]): Promise<void>;
  /** Those about any of these, in any order. */
  find(kind: FactKind, about: readonly string[]): Promise<Fact[]>;
  /** Of every kind. */
  removeAbout(about: string): Promise<void>;
}

/** Stores index by it, so its form must not change. */
export const factId = ({ kind, about, detail }: Fact): string => JSON.stringify([kind, about, detail]);

export const merged = (stored: Fact, next: Fact): Fact => ({
  ...stored,
  firstAt: Math.min(stored.firstAt, next.firstAt),
  lastAt: Math.max(stored.lastAt, next.lastAt),
});

/** 0 if there are none. */
export const latestOf = (facts: readonly Fact[]): number => facts.reduce((at, { lastAt }) => Math.max(at, lastAt), 0);
