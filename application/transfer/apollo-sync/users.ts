import { nameKey } from '../../../domain/facts/known-facts.ts';
import type { NewUser, UserChanges, UserRow } from '../../../domain/transfer/apollo-roles.ts';
import { MAX_USERNAME_LENGTH } from '../../../domain/transfer/apollo-roles.ts';
import type { FactManager } from '../../facts/fact-manager.ts';
import type { Remarks } from '../apollo/job.ts';
import type { People } from './people.ts';

const STAYS_DISABLED =
  "They stay disabled in Apollo's Users, so its picker does not offer them. That row's password may be someone else's.";

/** Past this, a row is still disabled, but the sync does not remember to enable it again. */
export const MAX_SHUT_OUT = 200_000;

export interface UserPlan extends UserChanges {
  /** As in `SyncMarks`. */
  readonly shutOut: readonly number[];
}

const keyOf = ({ name }: UserRow): string => nameKey({ kind: 'user', name });

/** What Apollo's `Users` needs for its role pages to show every holder, and its picker to offer no leaver. */
export async function planUsers(
  rows: AsyncIterable<readonly UserRow[]>,
  people: People,
  facts: FactManager,
  holderKeys: ReadonlySet<string | null>,
  earlierShutOut: readonly number[],
  attention: Remarks,
): Promise<UserPlan> {
  const [wasShutOut, missing] = [new Set(earlierShutOut), new Set(holderKeys)];
  const plan = { add: [] as NewUser[], disable: [] as UserRow[], enable: [] as UserRow[], shutOut: [] as number[] };
  for await (const batch of rows) {
    const unknown = batch.filter(
      ({ id, key }) => !people.byKey.has(key) && !people.barred.has(key) && !wasShutOut.has(id),
    );
    const deletions = unknown.length > 0 ? await facts.find('userDeleted', unknown.map(keyOf)) : [];
    const deleted = new Set(deletions.map(({ about }) => about));
    // Someone who never had an account here is no leaver, and this may be the wrong store.
    const strangers = new Set(unknown.filter((row) => !deleted.has(keyOf(row))));
    for (const row of batch) {
      missing.delete(row.key);
      if (strangers.has(row)) continue;
      if (!people.byKey.has(row.key)) {
        plan.shutOut.push(row.id);
        if (row.enabled) plan.disable.push(row);
      } else if (!row.enabled && wasShutOut.has(row.id)) {
        plan.shutOut.push(row.id);
        if (!row.hasPassword || people.named(row)?.isImported) plan.enable.push(row);
        else attention.add('users', STAYS_DISABLED, row.name);
      }
    }
  }
  for (const key of missing) {
    const [person] = people.byKey.get(key) ?? [];
    if (person && [...person.subject.name].length <= MAX_USERNAME_LENGTH)
      plan.add.push({ userId: person.subject.name, name: person.name, email: person.email });
  }
  return { ...plan, shutOut: plan.shutOut.slice(-MAX_SHUT_OUT) };
}
