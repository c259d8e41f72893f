import type { Narrowing } from '../access/narrowing.ts';
import type { Subject } from '../subject.ts';
import type { SecondFactor } from '../users/factors.ts';

/** Lets people and secret scanners recognise a token. */
export const TOKEN_PREFIX = 'gatehouse_';
export const DEFAULT_TOKEN_LIFETIME_MS = 90 * 86_400_000;
export const MAX_TOKENS_PER_OWNER = 100;
export const MAX_NEW_SECRETS_PER_HOUR = 1000;
export const MAX_TOKEN_NAME_LENGTH = 128;

export interface Token {
  readonly id: string;
  readonly secretHash: string;
  /** A user or a service. */
  readonly owner: Subject;
  readonly name: string;
  /** The secret's last four characters, to tell tokens apart. */
  readonly hint: string;
  readonly narrowing: Narrowing | null;
  /** The secret was made elsewhere and may be guessable. */
  readonly needsRotation: boolean;
  /** That of the sign-in in which its owner made it, and their account's session epoch then. */
  readonly secondFactor?: SecondFactor;
  readonly sessionEpoch?: number;
  /** How old that sign-in was then. Left out, it is not known. */
  readonly signInAgeMs?: number;
  /** The person who was shown the secret of a service's token. Null if it was no person. Left out, it is not known. */
  readonly madeBy?: Subject | null;
  readonly createdAt: number;
  readonly expiresAt: number;
  /** To the minute. */
  readonly lastUsedAt: number | null;
}

/** What a rotation replaces. */
export type NextSecret = Pick<Token, 'secretHash' | 'hint' | 'madeBy'>;

export const hasTokenPrefix = (text: string): boolean => /^gatehouse_(pat|svc)_/.test(text);

export function tokenPrefixFor(owner: Subject): string {
  return `${TOKEN_PREFIX}${owner.kind === 'service' ? 'svc' : 'pat'}_`;
}
