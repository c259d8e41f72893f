import { type Bookmark, type BookmarkRepository, moveBookmark } from '../../../domain/bookmark.ts';
import { unavailable } from '../../../domain/errors.ts';
import { fold } from '../../../domain/text.ts';
import { APOLLO_BOOKMARK, isApolloBookmark } from '../../../domain/transfer/apollo-actor.ts';
import type { RefusedSpan } from './leavers-gifts.ts';

/** Rows are numbered before they are committed, so a late one can turn up below this many that came after it. */
export const RECENT_ROWS = 1000;

/** That one of Apollo's apps is the one that is registered here by its name. */
export interface AppTie {
  readonly appRowId: number;
  /** The `createdAt` of the registration. Null once that is gone. */
  readonly registeredAt: number | null;
}

/** What imports and syncs have taken in of one Apollo, so that nothing is taken in twice. */
export interface SyncMarks {
  /** Every row of UserRole up to this id has been seen, and so have those in `recentRowIds`. */
  readonly floor: number;
  readonly recentRowIds: readonly number[];
  readonly ties: ReadonlyMap<string, AppTie>;
  /** Unregistered apps that had grants here while Apollo had no such app. Whoever makes one there must not gain them. */
  readonly held: readonly string[];
  /** When a grant next runs out. Left out if none will. */
  readonly nextExpiry?: number | undefined;
  /** The rows that leavers gave, in order, until they are seen to have ended. */
  readonly refused?: readonly RefusedSpan[] | undefined;
  /** The ids of the rows of `Users` whose people may not enter here, until they are seen to be enabled again. */
  readonly shutOut?: readonly number[] | undefined;
  /** Apollo's setting, for the server, which can not read it. */
  readonly superAdmins?: readonly string[] | undefined;
}

export function unseenBy({ floor, recentRowIds }: SyncMarks): (row: { readonly id: number }) => boolean {
  const recent = new Set(recentRowIds);
  return ({ id }) => id > floor && !recent.has(id);
}

/** No row up to this id is new, or refused. */
export const floorOf = ({ floor, refused = [] }: SyncMarks): number =>
  Math.min(floor, (refused[0]?.[0] ?? Infinity) - 1);

/** Whether the setting `superAdmin` of some Apollo had this name when an import or a sync last read it. */
export async function isApolloSuperAdmin(bookmarks: BookmarkRepository, userId: string): Promise<boolean> {
  for await (const batch of bookmarks.scan()) {
    for (const { data } of batch.filter(isApolloBookmark)) {
      const { superAdmins = [] } = JSON.parse(data) as Pick<SyncMarks, 'superAdmins'>;
      if (superAdmins.some((name) => fold(name) === fold(userId))) return true;
    }
  }
  return false;
}

/** `latest` has one more id than `RECENT_ROWS`, where there are that many. */
export function rowsSeen(latest: readonly number[]): Pick<SyncMarks, 'floor' | 'recentRowIds'> {
  return { floor: latest[RECENT_ROWS] ?? 0, recentRowIds: latest.slice(0, RECENT_ROWS) };
}

/** The marks of one Apollo, kept in a bookmark. */
export class StoredMarks {
  private constructor(
    private readonly bookmarks: BookmarkRepository,
    private readonly name: string,
    private stored: Bookmark | null,
  ) {}

  static async open(bookmarks: BookmarkRepository, installationMark: string): Promise<StoredMarks> {
    const name = APOLLO_BOOKMARK + installationMark;
    return new StoredMarks(bookmarks, name, await bookmarks.find(name));
  }

  read(): SyncMarks | null {
    const marks =
      this.stored && (JSON.parse(this.stored.data) as Omit<SyncMarks, 'ties'> & { ties: [string, AppTie][] });
    return marks && { ...marks, ties: new Map(marks.ties) };
  }

  async write({
    floor,
    recentRowIds,
    ties,
    held,
    nextExpiry,
    refused,
    shutOut,
    superAdmins,
  }: SyncMarks): Promise<void> {
    const data = JSON.stringify({
      floor,
      recentRowIds,
      ties: [...ties],
      held,
      nextExpiry,
      refused,
      shutOut,
      superAdmins,
    });
    if (!(await moveBookmark(this.bookmarks, this.name, this.stored, data))) {
      throw unavailable('An import or a sync of this Apollo ran at the same time. Run this again.');
    }
    this.stored = await this.bookmarks.find(this.name);
  }
}
