import type { Grant, Renewal } from '../../../domain/access/grant.ts';
import { groupBy } from '../../../domain/lists.ts';
import { subjectKey } from '../../../domain/subject.ts';
import { compareText } from '../../../domain/text.ts';
import {
  addCandidates,
  type CachedGrants,
  GRANT_CACHE_SIZE,
  MAX_LOADS_AT_ONCE,
  mostCachedFor,
  sizeOfGrants,
  toCachedGrants,
} from '../caching.ts';
import { escapeText } from '../text.ts';
import { AnnouncedRecords } from './announced-records.ts';
import type { Cache, Shelf } from './cache.ts';
import type { Database } from './database.ts';
import type { Layout } from './layout.ts';

export const BY_SUBJECT = { subjectKey: 1, _id: 1 } as const;

/** Subjects gather for this long, and are then loaded together, with no request waiting for it. */
const LOAD_DELAY_MS = 50;
const MAX_SUBJECTS_PER_LOAD = 200;
const USUAL_GRANTS = 16;

/** The comment tells these reads from those of requests, in MongoDB's profiler. */
const FOR_THE_CACHE = { sort: BY_SUBJECT, hint: BY_SUBJECT, comment: 'cache' };

const keyOf = (grant: Grant): string => subjectKey(grant.subject);

/** Keeps all the grants of the subjects that are asked about again and again, expired ones too. */
export class GrantRecords extends AnnouncedRecords<Grant> {
  private readonly shelf: Shelf<CachedGrants>;
  private readonly wanted = new Set<string>();
  private isLoading = false;

  constructor(database: Database, layout: Layout<Grant>, cache: Cache) {
    super(database, layout, cache, { field: 'subjectKey', keyOf });
    this.shelf = cache.shelf(layout.name, GRANT_CACHE_SIZE, sizeOfGrants);
  }

  override insert(grants: readonly Grant[]): Promise<Grant[]> {
    return this.announcing(grants.map(keyOf), () => super.insert(grants));
  }

  async amendAll(renewals: readonly Renewal[]): Promise<string[]> {
    if (renewals.length === 0) return [];
    const updates = renewals.map(([{ id, expiresAt }, amendment]) => ({
      filter: { _id: id, expiresAt },
      update: { $set: { basisId: null, ...amendment } },
    }));
    const keys = renewals.map(([held]) => keyOf(held));
    if (await this.announcing(keys, () => this.updateUnannounced(updates))) return renewals.map(([{ id }]) => id);
    // The server tells only how many matched.
    const amended = await this.list({ $or: renewals.map(([{ id }, { expiresAt }]) => ({ _id: id, expiresAt })) });
    return amended.map(({ id }) => id);
  }

  /** Null unless the grants of all of them are cached. */
  async heldBy(subjectKeys: readonly string[], attributes: readonly string[] | null): Promise<Grant[] | null> {
    const held = this.cached(subjectKeys, attributes);
    if (!held || this.cache.isConfirmed) return held;
    await this.cache.confirm();
    return this.cached(subjectKeys, attributes);
  }

  private cached(subjectKeys: readonly string[], attributes: readonly string[] | null): Grant[] | null {
    const grants: Grant[] = [];
    let missing = 0;
    for (const key of new Set(subjectKeys)) {
      const entry = this.shelf.get(key);
      if (addCandidates(grants, entry, attributes)) continue;
      if (++missing > MAX_LOADS_AT_ONCE) break;
      if (entry === undefined) this.shelf.replace(key, () => 'asked once');
      else if (entry === 'asked once') this.want(key);
    }
    return missing === 0 ? grants : null;
  }

  private want(key: string): void {
    if (this.wanted.size < MAX_SUBJECTS_PER_LOAD) this.wanted.add(key);
    if (this.isLoading) return;
    this.isLoading = true;
    // A load that fails is tried again when the subject is next asked about.
    setTimeout(
      () =>
        this.load()
          .catch(() => {})
          .finally(() => {
            this.isLoading = false;
          }),
      LOAD_DELAY_MS,
    ).unref();
  }

  /** In the order of the index and with a limit, so that a subject with thousands of grants is not read whole. */
  private async load(): Promise<void> {
    const keys = [...this.wanted].sort((a, b) => compareText(escapeText(a), escapeText(b)));
    this.wanted.clear();
    const limit = Math.max(...keys.map(mostCachedFor)) + 1 + USUAL_GRANTS * keys.length;
    const keep = this.shelf.beforeReading();
    const grants = await this.list({ subjectKey: { $in: keys } }, { ...FOR_THE_CACHE, limit });
    const bySubject = groupBy(grants, keyOf);
    const last = grants[limit - 1];
    const cutShort = last && keyOf(last);
    for (const key of keys) {
      const held = toCachedGrants(key, bySubject.get(key) ?? []);
      if (key !== cutShort || held === 'too many') keep(key, held);
      if (key === cutShort) return;
    }
  }
}
