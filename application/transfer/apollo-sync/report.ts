import type { UserChanges } from '../../../domain/transfer/apollo-roles.ts';
import type { Remark } from '../apollo/job.ts';

export const MAX_LISTED_CHANGES = 10_000;

export const SYNC_ACTIONS = ['register', 'adopt', 'revoke', 'end', 'add'] as const;

/** `register`, `adopt` and `revoke` change Gatehouse; `end` and `add` change Apollo's rows. */
export type SyncAction = (typeof SYNC_ACTIONS)[number];

export interface SyncChange {
  readonly action: SyncAction;
  /** Null for an app. */
  readonly holder: string | null;
  /** The app, or the role. */
  readonly what: string;
}

export interface SyncReport {
  /** False for a dry run, and for a run that was stopped. */
  readonly applied: boolean;
  /** It would have removed most of the rows. */
  readonly stopped: boolean;
  readonly counts: Readonly<Record<SyncAction | 'keep', number>>;
  /** The first `MAX_LISTED_CHANGES` of each action. */
  readonly changes: readonly SyncChange[];
  /** The names whose rows of Apollo's `Users` change, the first `MAX_LISTED_CHANGES` of each. */
  readonly users: Readonly<Record<keyof UserChanges, readonly string[]>>;
  readonly leftOut: readonly Remark[];
  readonly attention: readonly Remark[];
}
