import type { Grant } from '../../../domain/access/grant.ts';
import { subjectKey } from '../../../domain/subject.ts';
import {
  addCandidates,
  type CachedGrants,
  GRANT_CACHE_SIZE,
  MAX_CACHED_PER_SUBJECT,
  MAX_LOADS_AT_ONCE,
  mostCachedFor,
  sizeOfGrants,
  toCachedGrants,
} from '../caching.ts';
import type { Connection } from './connection.ts';
import { ReadCache } from './read-cache.ts';
import type { Table } from './table.ts';

const HELD = 'SELECT data FROM grants WHERE subject_key = ? LIMIT CAST(? AS INTEGER)';

/** All the grants of the subjects that are asked about again and again, expired ones too. */
export class GrantCache {
  private readonly bySubject: ReadCache<Grant, CachedGrants>;

  constructor(
    db: Connection,
    private readonly table: Table<Grant>,
  ) {
    this.bySubject = table.follow(new ReadCache(db, (grant: Grant) => subjectKey(grant.subject), GRANT_CACHE_SIZE));
  }

  /**
   * Also names the subjects for which the index has to be asked. For use inside `Connection.readCached`.
   * `areAll` says that the attributes are all those of the resources that are asked about.
   */
  heldBy(
    subjectKeys: readonly string[],
    attributes: readonly string[],
    areAll: boolean,
  ): { grants: Grant[]; uncached: string[] } {
    const grants: Grant[] = [];
    const uncached: string[] = [];
    let loads = 0;
    for (const key of new Set(subjectKeys)) {
      let entry = this.bySubject.get(key);
      if ((entry === undefined || entry === 'asked once') && loads++ < MAX_LOADS_AT_ONCE) {
        const isIndexCheaper = entry === undefined && attributes.length <= MAX_CACHED_PER_SUBJECT;
        entry = isIndexCheaper
          ? 'asked once'
          : toCachedGrants(key, this.table.rows(HELD, [key, mostCachedFor(key) + 1]));
        this.bySubject.set(key, entry, sizeOfGrants(entry));
      }
      if (!addCandidates(grants, entry, areAll ? attributes : null)) uncached.push(key);
    }
    return { grants, uncached };
  }
}
