import type { RoleInScope } from '../access/grant.ts';
import type { Subject } from '../subject.ts';
import type { LastUse } from '../usage/last-use.ts';
import { SERVICE_PREFIX } from '../users/user-fields.ts';

/** A `task` is a removal that only an outside source can make, and it is `done` once the source has. */
export const ITEM_STATES = ['pending', 'kept', 'removed', 'task', 'done', 'gone'] as const;

export type ItemState = (typeof ITEM_STATES)[number];

/** What is under review. A portal's role is there by its id, and `roleName` says what it was called at the start. */
export type Access =
  | ({ readonly kind: 'grant'; readonly grantId: string; readonly roleName: string } & RoleInScope)
  | {
      readonly kind: 'membership';
      readonly group: Subject;
      /** The first few that the group held within the review's scope, by name. */
      readonly roles: readonly RoleInScope[];
      readonly roleCount: number;
    }
  | { readonly kind: 'superAdmin' };

export interface Decision {
  readonly by: string;
  readonly at: number;
  readonly note: string | null;
  /** Nobody decided, and the close removed it. */
  readonly isByClose: boolean;
}

/** Why a close that removes what is undecided left an item in place. */
export type Sparing = 'ownAccess' | 'beyondCloser' | 'closedWithoutRights' | 'lastOwner' | 'lastSuperAdmin';

/** One piece of access, as it stood when the review began. */
export interface ReviewItem {
  /** See `item-ids.ts`. */
  readonly id: string;
  readonly holder: Subject;
  /** A person's display name. */
  readonly holderName: string | null;
  readonly access: Access;
  readonly reason: string | null;
  readonly givenAt: number | null;
  readonly givenBy: string | null;
  readonly expiresAt: number | null;
  /** As of the decision or, without one, of the close. Until then, and for what is gone, it is as of the start. */
  readonly use: LastUse;
  readonly state: ItemState;
  readonly decision: Decision | null;
  /** When Gatehouse found that it was `gone`, or that its task was `done`. It is never after the close. */
  readonly endedAt: number | null;
  readonly spared?: Sparing;
}

/**
 * What was kept can still be removed, and nothing ever goes back. So a step that is taken twice does no harm.
 * What stays `pending` has only its use, and why it was spared, brought up to date.
 */
const NEXT: Readonly<Record<ItemState, readonly ItemState[]>> = {
  pending: ['pending', 'kept', 'removed', 'task', 'gone'],
  kept: ['removed', 'task'],
  task: ['done'],
  removed: [],
  done: [],
  gone: [],
};

export const canBecome = ({ state }: ReviewItem, next: ItemState): boolean => NEXT[state].includes(next);

/** Whether its state would change if the access ended elsewhere. */
export const isWaiting = ({ state }: ReviewItem): boolean => state === 'pending' || state === 'task';

export const stateOnceEnded = ({ state }: ReviewItem): ItemState => (state === 'task' ? 'done' : 'gone');

export type StateCounts = Readonly<Record<ItemState, number>>;

export const totalOf = (counts: StateCounts): number => ITEM_STATES.reduce((sum, state) => sum + counts[state], 0);

export const holderId = ({ holder: { kind, name } }: ReviewItem): string =>
  kind === 'service' ? SERVICE_PREFIX + name : name;

/** Use has been recorded ever since it was given, and there was none. */
export const isNeverUsed = (item: ReviewItem): boolean => item.givenAt !== null && unusedSince(item) === item.givenAt;

/** For access with no use on record, since when that has been so. */
export const unusedSince = ({ use, givenAt }: ReviewItem): number | null =>
  use.kind === 'unused' ? Math.max(use.since, givenAt ?? 0) : null;
