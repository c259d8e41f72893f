import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import type { Account } from '../../domain/users/account.ts';
import type { Joining } from '../../domain/users/joining.ts';

/** What a grant allows, under the policy of some time. */
export interface Allowance {
  readonly permissions: readonly string[];
  /** Those that they have only on what they own. */
  readonly ifOwner: readonly string[];
  /** Null for a super admin, who may do everything but what a portal's policy defines. */
  readonly grant: Grant | null;
}

export function allowanceOf(grant: Grant, policy: AccessPolicy): Allowance & { readonly grant: Grant } {
  const { permissions = [], ifOwner = [] } = policy.findRole(grant.role) ?? {};
  return { permissions, ifOwner, grant: policy.named(grant) };
}

interface Line extends Allowance {
  /** A user id, or `service:NAME`. */
  readonly holder: string;
  readonly name: string | null;
  /** When it began, or the period did. Null in a report on one instant. */
  readonly startedAt: number | null;
  /** Null if it still held at the end of the period, and in a report on one instant. */
  readonly endedAt: number | null;
}

/** A line as history gives it. `AccessReports` completes it. */
export interface DraftLine extends Line {
  /** Null for a service. */
  readonly account: Account | null;
  readonly joining: Joining;
}

/** How an account stands today. */
export interface SignInFacts {
  readonly lastSignInAt: number | null;
  /** Null for someone whose provider keeps their factors. */
  readonly hasSecondFactor: boolean | null;
}

/** One thing that one person or service may do. */
export interface ReportLine extends Line, Joining {
  readonly email: string | null;
  /** Null for a service. */
  readonly source: string | null;
  /** Null for a service, for an account that has been deleted, and for a reader who may not know. */
  readonly signIn: SignInFacts | null;
}

/** The lines of one holder, and their key in the order of people. Services have none, and come first. */
export interface HolderLines {
  readonly key: string | null;
  readonly lines: readonly DraftLine[];
}

/** How many people are read at first. A page may need no more. */
export const FIRST_READ = 100;
