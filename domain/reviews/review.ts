import type { Scope } from '../access/scope.ts';
import { DAY_MS } from '../durations.ts';
import { refusal } from '../errors.ts';
import { type Caller, ownSubject } from '../sessions/caller.ts';
import type { Subject } from '../subject.ts';
import type { Secrets } from '../system.ts';
import type { LastUse } from '../usage/last-use.ts';
import type { Decision, ItemState, Sparing, StateCounts } from './review-item.ts';

export const MAX_REVIEW_NAME_LENGTH = 128;
export const MAX_REVIEW_DAYS = 366;
export const MAX_REPEAT_MONTHS = 12;
/** Of those that are open or will repeat. */
export const MAX_ACTIVE_REVIEWS = 2000;
export const MAX_ACTIVE_REVIEWS_OF_SCOPE = 20;

/** Whoever finds a review `starting` or `closing` can finish that work. */
export type ReviewStage = 'starting' | 'open' | 'closing' | 'closed';

export interface Step {
  readonly itemId: string;
  readonly state: ItemState;
  readonly use?: LastUse;
  readonly spared?: Sparing;
}

/**
 * What has been decided, and may not have been carried out yet. It is first written into its review, so that one
 * conditional write settles whether it came before the close.
 */
export interface Ruling {
  readonly id: string;
  /** Null where Gatehouse only notes that access has ended, or has been used. */
  readonly decision: Decision | null;
  readonly at: number;
  readonly steps: readonly Step[];
}

/** Someone who acted, and whose rights are read again later. */
export interface Actor {
  readonly userId: string;
  /** Null for the shell and the one user of the `default` profile. */
  readonly subject: Subject | null;
}

export interface Review {
  readonly id: string;
  readonly name: string;
  /** Empty for the whole company. */
  readonly scope: Scope;
  readonly stage: ReviewStage;
  readonly startedAt: number;
  readonly starter: Actor;
  /** Its starter was neither a super admin nor an auditor. */
  readonly isByOwner: boolean;
  readonly dueAt: number;
  readonly removeUndecided: boolean;
  readonly repeatMonths: number | null;
  /** When the next round starts. Null once it has, or if there is to be none. */
  readonly nextAt: number | null;
  /** Someone has called the next round off. */
  readonly isStopped: boolean;
  /** Counts from 1. */
  readonly round: number;
  /** When the first round started. */
  readonly firstAt: number;
  readonly rulings: readonly Ruling[];
  /** How many there have been. */
  readonly rulingCount: number;
  /** When the reviewers were last told of it. */
  readonly toldAt: number | null;
  /** When all its items were last compared with the present. */
  readonly settledAt: number;
  /** Both are set when the close begins. */
  readonly closedAt: number | null;
  readonly closer: Actor | null;
  /** Set when it is closed. */
  readonly counts: StateCounts | null;
}

export const actorOf = (caller: Caller): Actor => ({ userId: caller.userId, subject: ownSubject(caller) });

/** It follows from what is started, so instances that start the same review agree on it. */
export const reviewId = (seed: unknown, secrets: Pick<Secrets, 'digest'>): string =>
  secrets.digest(JSON.stringify(seed)).slice(0, 24);

export const nextRoundId = ({ id }: Review, secrets: Pick<Secrets, 'digest'>): string => reviewId(id, secrets);

/** Null if there is nothing to stop. */
export const stopped = (review: Review): Review | null =>
  review.nextAt === null ? null : { ...review, nextAt: null, isStopped: true };

export const isOver = ({ stage }: Review): boolean => stage === 'closing' || stage === 'closed';

export const statusOf = ({ stage }: Review): 'open' | 'closed' => (stage === 'closed' ? 'closed' : 'open');

export const isOverdue = (review: Review, now: number): boolean => !isOver(review) && review.dueAt <= now;

export const isOfCompany = ({ scope }: Pick<Review, 'scope'>): boolean => Object.keys(scope).length === 0;

/** In UTC. The 31st becomes the last day of a shorter month. */
export function monthsAfter(time: number, months: number): number {
  const date = new Date(time);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  return date.setUTCFullYear(year, month, Math.min(date.getUTCDate(), lastDay));
}

/** The first date of the series that lies ahead. Rounds that were missed while no server ran are left out. */
export function nextRoundAt(firstAt: number, repeatMonths: number, now: number): number {
  let months = repeatMonths;
  while (monthsAfter(firstAt, months) <= now) months += repeatMonths;
  return monthsAfter(firstAt, months);
}

export function checkDates(dueAt: number, repeatMonths: number | null, now: number): void {
  if (!(dueAt > now && dueAt <= now + MAX_REVIEW_DAYS * DAY_MS))
    throw refusal('reviewDateOutOfRange', { most: MAX_REVIEW_DAYS });
  if (repeatMonths === null) return;
  if (!Number.isInteger(repeatMonths) || repeatMonths < 1 || repeatMonths > MAX_REPEAT_MONTHS)
    throw refusal('repeatOutOfRange', { most: MAX_REPEAT_MONTHS });
  const nextAt = monthsAfter(now, repeatMonths);
  if (dueAt > nextAt) throw refusal('reviewDueAfterNext', { nextAt });
}

const WEEK_MS = 7 * DAY_MS;

/** Reviewers are reminded a week and a day before the date, when it has come, and then each week. */
export function isReminderDue({ dueAt, toldAt }: Review, now: number): boolean {
  if (toldAt === null) return true;
  const latest =
    now >= dueAt ? now - ((now - dueAt) % WEEK_MS) : [dueAt - DAY_MS, dueAt - WEEK_MS].find((time) => time <= now);
  // Nobody needs a reminder within hours of being told.
  return latest !== undefined && toldAt < latest && now - toldAt >= DAY_MS / 2;
}
