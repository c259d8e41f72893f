import type { Grant } from '../../../domain/access/grant.ts';
import { subjectKey } from '../../../domain/access/subject.ts';
import type { Connection } from './connection.ts';
import { frozen, ReadCache } from './read-cache.ts';
import type { Table } from './table.ts';

/** Each grant counts one, and so does each subject. */
const CACHE_SIZE = 150_000;
/** Past this, the index finds the few that matter sooner than a look at them all. */
const MAX_PER_SUBJECT = 64;
/** A question about hundreds of people must not pay for all that they hold elsewhere. */
const MAX_LOADS_AT_ONCE = 16;
const HELD = `SELECT data FROM grants WHERE subject_key = ? LIMIT ${MAX_PER_SUBJECT + 1}`;

type Entry = readonly Grant[] | 'asked once' | 'too many';

/** All the grants of the subjects that are asked about again and again, expired ones too. */
export class GrantCache {
  private readonly bySubject: ReadCache<Grant, Entry>;

  constructor(
    db: Connection,
    private readonly table: Table<Grant>,
  ) {
    this.bySubject = table.follow(new ReadCache(db, (grant: Grant) => subjectKey(grant.subject), CACHE_SIZE));
  }

  /** Also names the subjects for which the index has to be asked. For use inside `Connection.readCached`. */
  heldBy(subjectKeys: readonly string[], attributeCount: number): { grants: Grant[]; uncached: string[] } {
    const grants: Grant[] = [];
    const uncached: string[] = [];
    let loads = 0;
    for (const key of new Set(subjectKeys)) {
      let entry = this.bySubject.get(key);
      if ((entry === undefined || entry === 'asked once') && loads++ < MAX_LOADS_AT_ONCE) {
        const isIndexCheaper = entry === undefined && attributeCount <= MAX_PER_SUBJECT;
        entry = isIndexCheaper ? 'asked once' : this.load(key);
        this.bySubject.set(key, entry, typeof entry === 'string' ? 1 : entry.length + 1);
      }
      if (typeof entry === 'object') grants.push(...entry);
      else uncached.push(key);
    }
    return { grants, uncached };
  }

  private load(key: string): Entry {
    const grants = this.table.rows(HELD, [key]);
    if (grants.length > MAX_PER_SUBJECT) return 'too many';
    // One copy of the subject saves a quarter of the memory. An outside group's name may be spelled in several ways.
    const subject = grants[0]?.subject;
    return grants.map((grant) =>
      frozen(grant.subject.name === subject?.name ? Object.assign(grant, { subject }) : grant),
    );
  }
}
