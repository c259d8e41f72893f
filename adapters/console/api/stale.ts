// Keeps a page that has been open for long from acting on what it did not show.
import type { TadaDocumentNode } from 'gql.tada';
import { stale } from '../words/stale.ts';
import { type Subject, subjectInput, UID_OF } from './access.ts';
import { mutate, query, revision } from './client.ts';

/** A user, group or service as a page showed it. One with no record of its own has no `uid`. */
export interface Shown extends Subject {
  readonly uid: string | null;
}

export const shownUser = ({ userId, uid }: { userId: string; uid: string | null }): Shown => ({
  kind: 'USER',
  name: userId,
  uid,
});

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The page loads again, while an open dialog keeps what was typed and the record that it was opened for. */
export function refuseAsStale(message: string): never {
  revision.set(revision.value + 1);
  throw new Error(message);
}

export function requireSameRecord<T extends { readonly uid: string | null }>(
  { name, uid }: Pick<Shown, 'name' | 'uid'>,
  present: T | null,
): T {
  if (!present) return refuseAsStale(stale.deleted(name));
  return present.uid === uid ? present : refuseAsStale(stale.replaced(name));
}

export function requireUnchanged(name: string, shown: unknown, present: unknown): void {
  if (!isSame(shown, present)) refuseAsStale(stale.changed(name));
}

/** For a mutation that answers false when it finds nothing to end. */
export function requireEnded(wasThere: boolean): void {
  if (!wasThere) refuseAsStale(stale.ended);
}

export async function requireStillNamed(shown: Shown): Promise<void> {
  if (shown.uid === null) return;
  const { uidOf } = await query(UID_OF, { subject: subjectInput(shown) });
  requireSameRecord(shown, uidOf === null ? null : { uid: uidOf });
}

/** As `mutate`, for an operation that goes by name: the name must still mean what the page showed. */
export async function mutateOn<Result, Variables>(
  shown: Shown,
  operation: TadaDocumentNode<Result, Variables>,
  variables: NoInfer<Variables>,
): Promise<Result> {
  await requireStillNamed(shown);
  return mutate(operation, variables);
}
