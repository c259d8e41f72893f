import type { Collection } from './collection.ts';
import type { RecordKind } from './record-kind.ts';

/** How far a job that runs again and again has come. */
export interface Bookmark {
  readonly name: string;
  /** Opaque to the store. */
  readonly data: string;
  /** Counts updates, so that two of them cannot overwrite each other. */
  readonly version: number;
}

/** Unique key: `name`. */
export interface BookmarkRepository extends Collection<Bookmark> {
  find(name: string): Promise<Bookmark | null>;
  /** Replaces the one that has this name and `version - 1`; false when there is none. */
  update(bookmark: Bookmark): Promise<boolean>;
}

export const BOOKMARKS: RecordKind<Bookmark, BookmarkRepository> = {
  name: 'bookmarks',
  fields: { name: 'text', data: 'text', version: 'number' },
  key: ({ name }) => name,
  expires: false,
  isBackedUp: true,
  port: ({ insert, scan, find, change }) => ({
    insert,
    scan,
    find,
    update: async (next) =>
      (await change(next.name, (stored) => (stored?.version === next.version - 1 ? next : null))) !== null,
  }),
};

/** False when another has been written since `earlier` was read. */
export async function moveBookmark(
  bookmarks: BookmarkRepository,
  name: string,
  earlier: Bookmark | null,
  data: string,
): Promise<boolean> {
  if (earlier) return earlier.data === data || bookmarks.update({ name, data, version: earlier.version + 1 });
  return (await bookmarks.insert([{ name, data, version: 0 }])).length > 0;
}
