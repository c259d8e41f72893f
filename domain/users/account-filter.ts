import { type Account, isUnclaimed } from './account.ts';

/**
 * `invited` and `noPassword` are local accounts that nothing opens yet, with a link and without one.
 * `authenticator` is for the secret key's sake.
 */
export type AccountState = 'invited' | 'noPassword' | 'noFactor' | 'disabled' | 'authenticator';

/** Every part that is given must match. */
export interface AccountFilter {
  readonly state?: AccountState | undefined;
  readonly source?: string | undefined;
  readonly signedInSince?: number | undefined;
  /** It includes those of whom no sign-in is on record. */
  readonly notSignedInSince?: number | undefined;
  /** It only saves reads, so a store may ignore it. */
  readonly createdBefore?: number | undefined;
}

const IS_IN_STATE: Readonly<Record<AccountState, (account: Account) => boolean>> = {
  invited: (account) => isUnclaimed(account) && Boolean(account.links?.length),
  noPassword: (account) => isUnclaimed(account) && !account.links?.length,
  noFactor: ({ factors }) => !factors,
  disabled: ({ enabled }) => !enabled,
  authenticator: ({ factors }) => Boolean(factors?.authenticator),
};

export function matchesFilter(account: Account, filter: AccountFilter = {}): boolean {
  const { state, source = account.source, signedInSince = -Infinity, notSignedInSince = Infinity } = filter;
  const { lastSignInAt = -Infinity } = account;
  const isInTime = lastSignInAt >= signedInSince && lastSignInAt < notSignedInSince;
  const isOldEnough = account.createdAt < (filter.createdBefore ?? Infinity);
  return isInTime && isOldEnough && source === account.source && (!state || IS_IN_STATE[state](account));
}
