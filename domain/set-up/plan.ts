// What applying a set-up would do, or has done. It is plain JSON, and never holds a secret.
import { type ForeseenAccess, NO_ACCESS_CHANGES } from '../access/access-summary.ts';
import type { Json } from '../audit/audit-entry.ts';
import { groupBy } from '../lists.ts';
import type { Explanation } from '../reasons/explanation.ts';
import type { ManagedKind } from './managed.ts';
import type { SetUpMistake, SetUpPath } from './mistake.ts';
import type { SetUp } from './set-up.ts';

/** Of mistakes, of refusals and of notes. */
export const MAX_REMARKS = 1000;

/** `adopt` takes over what exists, and may change it too. `release` stops managing something, which stays. */
export const SET_UP_ACTIONS = ['create', 'update', 'remove', 'adopt', 'release'] as const;

export interface FieldChange {
  /** The file's key, such as `url`. */
  readonly field: string;
  /** Null for what is not set. A secret is shown as its reference. */
  readonly before: Json;
  readonly after: Json;
}

export interface SetUpChange {
  readonly action: (typeof SET_UP_ACTIONS)[number];
  readonly kind: ManagedKind;
  /** Such as `wiki`, `ann in ops`, or `refunder on portal "billing", region "eu" to user ann`. */
  readonly name: string;
  /** Empty for what has left the file. */
  readonly path: SetUpPath;
  readonly fields: readonly FieldChange[];
}

/** Something to know about one thing. It stops nothing. */
export interface SetUpNote extends Explanation {
  readonly kind: ManagedKind;
  readonly name: string;
  readonly path: SetUpPath;
}

/** What follows from a change. */
export interface Foreseen {
  /** Each has the path `['expect', n]`. They did not hold, or could not be asked. */
  readonly failedExpectations: readonly SetUpMistake[];
  readonly access: ForeseenAccess;
}

/** With any mistake it has no changes, and nothing is foreseen. */
export interface SetUpPlan extends Foreseen {
  readonly name: string;
  readonly mistakes: readonly SetUpMistake[];
  /** The changes that this caller may not make. They stop an apply. They do not fail a plan, which a reader may ask for. */
  readonly refusals: readonly SetUpMistake[];
  readonly changes: readonly SetUpChange[];
  /** Only if the plan was too long to be sent whole: how many more changes there are, by action. */
  readonly moreChanges?: Readonly<Partial<Record<SetUpChange['action'], number>>>;
  /** Where the store has moved away from the file since it was applied. Each says whether applying undoes that. */
  readonly drift: readonly SetUpNote[];
  /** What the file names and leaves alone: what others made and is already so, and grants that have expired. Also what loses its last owner. */
  readonly notes: readonly SetUpNote[];
  /** How many things are managed under this name before the change. */
  readonly managedCount: number;
  /** It removes most of those, and more than ten. Applying then takes `force`. */
  readonly removesMost: boolean;
  /** Only from `applySetUp`, if nothing stopped it. It is true also when there was nothing to do. */
  readonly isApplied: boolean;
  /** Only from `applySetUp`, if all that it lacks is the caller's yes. It stands for these changes, gains and losses. */
  readonly fingerprint?: string;
}

/** The input of `planSetUp`. */
export interface PlanRequest {
  /** Its shape has been checked. */
  readonly setUp: SetUp;
  /** Takes over what the file names and a hand or another file made, and removes what they put into something that goes. */
  readonly adopt?: boolean | undefined;
  /** Gives again what a review has removed. */
  readonly restoreReviewed?: boolean | undefined;
}

/**
 * The input of `applySetUp`. A mistake, a refusal, a failed expectation or `removesMost` is no error: it answers with the
 * plan, whose `isApplied` is false, and has written nothing.
 */
export interface ApplyRequest extends PlanRequest {
  /** Also if it `removesMost`. */
  readonly force?: boolean | undefined;
  /** The `fingerprint` of a plan that the caller has agreed to. That plan is applied as with `force`, and no other is. */
  readonly confirmed?: string | undefined;
  /** Where the set-up is changed: the file's path, or its address in a repository. The audit log and the console show it. */
  readonly file?: string | undefined;
  readonly commit?: string | undefined;
}

/** The input of `exportSetUp`, which answers with a `SetUp` of all that the caller may read. */
export interface ExportRequest {
  /** Left out, `main`. */
  readonly name?: string | undefined;
}

export const failedPlan = (name: string, mistakes: readonly SetUpMistake[]): SetUpPlan => ({
  name,
  mistakes,
  refusals: [],
  failedExpectations: [],
  changes: [],
  drift: [],
  notes: [],
  access: NO_ACCESS_CHANGES,
  managedCount: 0,
  removesMost: false,
  isApplied: false,
});

export const mayBeApplied = (plan: SetUpPlan, force = false): boolean =>
  plan.mistakes.length + plan.refusals.length + plan.failedExpectations.length === 0 && (force || !plan.removesMost);

export const countOf = (plan: Pick<SetUpPlan, 'changes' | 'moreChanges'>, action: SetUpChange['action']): number =>
  plan.changes.filter((it) => it.action === action).length + (plan.moreChanges?.[action] ?? 0);

/** With as many of its changes as fit in so many characters of JSON, and the others counted. */
export function shortened(plan: SetUpPlan, maxLength: number): SetUpPlan {
  let room = maxLength - JSON.stringify({ ...plan, changes: [] }).length;
  const fitting = plan.changes.findIndex((change) => {
    room -= JSON.stringify(change).length + 1;
    return room < 0;
  });
  if (fitting < 0) return plan;
  const more = [...groupBy(plan.changes.slice(fitting), ({ action }) => action)];
  const moreChanges = Object.fromEntries(more.map(([action, { length }]) => [action, length]));
  return { ...plan, changes: plan.changes.slice(0, fitting), moreChanges };
}
