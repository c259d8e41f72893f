import type { Question } from '../access/question.ts';
import type { Expiring } from '../collection.ts';
import { DAY_MS } from '../durations.ts';
import type { Explanation } from '../reasons/explanation.ts';
import type { RecordKind } from '../record-kind.ts';

export const MAX_REFUSALS = 10;
export const REFUSAL_LIFETIME_MS = 7 * DAY_MS;

export type RefusalCause =
  | 'wrongPassword'
  | 'wrongCode'
  | 'wrongPasskey'
  | 'lockedOut'
  | 'lockedOutOfDirectory'
  | 'addressLockedOut'
  | 'disabled'
  | 'shutOut'
  | 'passwordExpired'
  | 'refusedBySource'
  | 'newPassword'
  | 'secondFactor'
  | 'recentSignIn'
  | 'noGrant'
  | 'narrowedToken'
  | 'tooManySignIns';

/** Where and why a person was turned away. */
export interface Refusal {
  readonly step: 'signIn' | 'proxy' | 'client';
  readonly cause: RefusalCause;
  /** What they asked for. A sign-in asks for nothing. */
  readonly question?: Question | undefined;
  /** What they were told, where the cause alone does not say it. */
  readonly told?: Explanation | undefined;
}

export interface DatedRefusal extends Refusal {
  readonly at: number;
}

/** One record holds all of a person's, so that no number of refusals makes the store keep more. */
export interface RecentRefusals {
  readonly userUid: string;
  /** The newest first. */
  readonly refusals: readonly DatedRefusal[];
  readonly expiresAt: number;
}

export interface RecentRefusalRepository extends Expiring {
  /** Takes the place of an earlier one like it, and pushes the oldest out. */
  add(userUid: string, refusal: DatedRefusal): Promise<void>;
  /** The newest first. */
  listOf(userUid: string, now: number): Promise<DatedRefusal[]>;
}

/** For an account that may not enter. */
export const causeOfKeepingOut = ({ enabled }: { readonly enabled: boolean }): RefusalCause =>
  enabled ? 'shutOut' : 'disabled';

/** Equal for a refusal and its repeat. */
export const refusalKey = ({ step, cause, question }: Refusal): string =>
  JSON.stringify([step, cause, question?.permission, question?.on]);

function withRefusal(userUid: string, stored: RecentRefusals | null, added: DatedRefusal): RecentRefusals {
  const others = stored?.refusals.filter((it) => refusalKey(it) !== refusalKey(added)) ?? [];
  return { userUid, refusals: [added, ...others].slice(0, MAX_REFUSALS), expiresAt: added.at + REFUSAL_LIFETIME_MS };
}

export const RECENT_REFUSALS: RecordKind<RecentRefusals, RecentRefusalRepository> = {
  name: 'recentRefusals',
  fields: { userUid: 'text', refusals: 'json', expiresAt: 'number' },
  key: ({ userUid }) => userUid,
  expires: true,
  isBackedUp: false,
  port: ({ change, find, removeExpired }) => ({
    removeExpired,
    async add(userUid, refusal) {
      await change(userUid, (stored) => withRefusal(userUid, stored, refusal));
    },
    listOf: async (userUid, now) =>
      (await find(userUid))?.refusals.filter(({ at }) => at + REFUSAL_LIFETIME_MS > now) ?? [],
  }),
};
