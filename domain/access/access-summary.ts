import type { Right } from './access-changes.ts';
import type { Scope } from './scope.ts';

/** In one line of a summary. */
export const MAX_NAMED_HOLDERS = 20;

/** How many there are in all, however few are named. */
export interface HeadCount {
  readonly people: number;
  readonly services: number;
}

/** All who gain one right, or all who lose it. */
export interface SummaryLine extends Right, HeadCount {
  /** User ids and `service:NAME`, in order. If the counts add up to more, these are only some of them. */
  readonly holders: readonly string[];
}

/** The gains of a change, or its losses. The counts are of those who are in any line, listed or not. */
export interface AccessSummary extends HeadCount {
  /** By scope and permission. Of more than `MAX_ACCESS_CHANGES`, they are those that reach the most holders. */
  readonly lines: readonly SummaryLine[];
  /** How many lines are left out. */
  readonly moreLines: number;
}

/** Who would gain and lose what by a change that may be large. */
export interface ForeseenAccess {
  readonly gains: AccessSummary;
  readonly losses: AccessSummary;
  /** The areas that become public, so that anyone may enter them without signing in. */
  readonly openedAreas: readonly Scope[];
  /** Those that stop being public, or go. */
  readonly closedAreas: readonly Scope[];
  /** The change also reaches scopes whose holders the caller may not see. Nothing here counts those. */
  readonly hasHidden: boolean;
}

const NOBODY: AccessSummary = { people: 0, services: 0, lines: [], moreLines: 0 };

export const NO_ACCESS_CHANGES: ForeseenAccess = {
  gains: NOBODY,
  losses: NOBODY,
  openedAreas: [],
  closedAreas: [],
  hasHidden: false,
};
