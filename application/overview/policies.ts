import { allOf, notNarrowed, withAccounts } from '../use-case/policies.ts';

/** For a line that shows each caller their own part of it, which for most is nothing. */
export const forOwnPart = allOf(notNarrowed, withAccounts);
