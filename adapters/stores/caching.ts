// What the caches of SQLite and MongoDB have in common.
import type { Grant } from '../../domain/access/grant.ts';

/** In characters of JSON, for each kind of record: about 15,000 sessions, accounts or tokens. */
export const RECORD_CACHE_SIZE = 8_000_000;
/** Each grant counts one, and so does each subject. */
export const GRANT_CACHE_SIZE = 150_000;
/** Past this, the index finds the few grants that matter sooner than a look at them all. */
export const MAX_CACHED_PER_SUBJECT = 64;
/** Subjects. A question about hundreds of people must not pay for all that they hold elsewhere. */
export const MAX_LOADS_AT_ONCE = 16;

/** A subject's grants are cached when it is asked about a second time. */
export type CachedGrants = readonly Grant[] | 'asked once' | 'too many';

export const sizeOfGrants = (held: CachedGrants): number => (typeof held === 'string' ? 1 : held.length + 1);

/** For all of one subject's grants, or one more than may be cached. */
export function toCachedGrants(grants: readonly Grant[]): CachedGrants {
  if (grants.length > MAX_CACHED_PER_SUBJECT) return 'too many';
  // One copy of the subject saves a quarter of the memory. An outside group's name may be spelled in several ways.
  const subject = grants[0]?.subject;
  return grants.map((grant) =>
    frozen(grant.subject.name === subject?.name ? Object.assign(grant, { subject }) : grant),
  );
}

/** Cached records are shared between requests, so none may change one. */
export function frozen<T>(value: T): T {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}
