import type { Grant } from '../../../domain/access/grant.ts';
import { subjectKeysOf } from '../../../domain/access/principal.ts';
import { coveringScopeKeys, scopeKey } from '../../../domain/access/scope-keys.ts';
import type { ApolloGift } from '../../../domain/transfer/apollo-database.ts';
import type { AccountManager } from '../../accounts/account-manager.ts';
import type { Needs } from '../../needs.ts';
import type { ImportedSubjects } from './job.ts';
import { type GiftFacts, rightToGive } from './leavers-gifts.ts';

export interface OwnRightsDeps extends Needs<'accessPolicy' | 'grants' | 'clock'> {
  accountManager: AccountManager;
}

/** What the givers may give by their grants here, before an import adds any. */
export async function readOwnRights(
  gifts: readonly ApolloGift[],
  subjects: ImportedSubjects,
  { accessPolicy, accountManager, grants, clock }: OwnRightsDeps,
): Promise<GiftFacts['hasOwnRight']> {
  const held = new Map<string, Grant[]>();
  for (const key of new Set(gifts.map(({ giver }) => giver.key))) {
    const name = subjects.get(key)?.subject.name;
    const account = name === undefined ? null : await accountManager.find(name);
    if (account) held.set(key, await grants.findHeldBy(subjectKeysOf(account), clock.now()));
  }
  return ({ giver }, app) => {
    const { scope, permission } = rightToGive(app);
    const covering = coveringScopeKeys(scope);
    return (held.get(giver.key) ?? []).some(
      (it) => covering.includes(scopeKey(it.scope)) && accessPolicy.roleIncludes(it.role, permission),
    );
  };
}
