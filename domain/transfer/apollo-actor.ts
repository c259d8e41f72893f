import type { Grant } from '../access/grant.ts';
import type { Resource } from '../access/resource.ts';

import type { SystemActor } from '../users/user-fields.ts';

/** In whose name the import and the sync write. */
export const IMPORTED_BY: SystemActor = '(apollo)';

/** The names of the bookmarks of imports and syncs start with this, and then a dash. */
export const APOLLO_BOOKMARK = 'apollo';

export const isApolloBookmark = ({ name }: { readonly name: string }): boolean =>
  name.startsWith(`${APOLLO_BOOKMARK}-`);

export function importedGrant(id: string, held: Pick<Grant, 'subject' | 'role' | 'scope'>, createdAt: number): Grant {
  const { subject, role, scope } = held;
  return { id, subject, role, scope, expiresAt: null, createdAt, createdBy: IMPORTED_BY };
}

export function importedApp(value: string, owner: string | null, createdAt: number): Resource {
  return { dimension: 'app', value, owner: owner ?? IMPORTED_BY, createdAt, pendingFor: null };
}
