import type { Grant } from '../../domain/access/grant.ts';
import { subjectKeysOf } from '../../domain/access/principal.ts';
import { firstAttributeOf } from '../../domain/access/scope-keys.ts';
import { isImplicitGroup } from '../../domain/groups/group.ts';
import type { ReviewItem } from '../../domain/reviews/review-item.ts';
import { type Subject, subjectKey } from '../../domain/subject.ts';
import type { Account } from '../../domain/users/account.ts';
import { joiningOf } from '../../domain/users/joining.ts';
import type { Needs } from '../needs.ts';

/** By the item's id: the grant, or the account of the member or super admin. What has ended is left out. */
export type Held = ReadonlyMap<string, { readonly grant?: Grant; readonly account?: Account }>;

/** A source that drops someone and reports them again has not done what a task asks, so there it is the same. */
function isSameMembership(account: Account, group: Subject, since: number | null): boolean {
  if (!subjectKeysOf(account).includes(subjectKey(group))) return false;
  return isImplicitGroup(group.name) || (joiningOf(account, group).addedAt ?? since) === since;
}

/** Compares items with the present. All goes by id, so what was given again, or to a namesake, is not the item's. */
export class HeldAccess {
  constructor(private readonly deps: Needs<'grants' | 'users' | 'superAdmins' | 'clock'>) {}

  async of(items: readonly ReviewItem[]): Promise<Held> {
    const grants = new Map((await this.grantsOf(items)).map((grant) => [grant.id, grant]));
    const names = items.flatMap(({ access, holder }) => (access.kind === 'grant' ? [] : holder.name));
    const found = names.length > 0 ? await this.deps.users.findByUserIds([...new Set(names)]) : [];
    const accounts = new Map(found.map((account) => [account.uid, account]));
    const held = new Map<string, { grant?: Grant; account?: Account }>();
    for (const { id, access, holder, givenAt } of items) {
      const [grant, account] = [access.kind === 'grant' && grants.get(access.grantId), accounts.get(holder.uid)];
      if (grant) held.set(id, { grant });
      if (access.kind === 'grant' || !account) continue;
      const isHeld =
        access.kind === 'superAdmin'
          ? this.deps.superAdmins.includes(account)
          : isSameMembership(account, access.group, givenAt);
      if (isHeld) held.set(id, { account });
    }
    return held;
  }

  /** Whether only an outside source, or the settings, can take it away. */
  isOutside({ access, holder }: ReviewItem): boolean {
    if (access.kind === 'superAdmin') return this.deps.superAdmins.lists(holder.name);
    return access.kind === 'membership' && isImplicitGroup(access.group.name);
  }

  private async grantsOf(items: readonly ReviewItem[]): Promise<Grant[]> {
    const wanted = items.flatMap(({ access, holder }) => (access.kind === 'grant' ? { holder, ...access } : []));
    if (wanted.length === 0) return [];
    return this.deps.grants.findCandidates(
      [...new Set(wanted.map(({ holder }) => subjectKey(holder)))],
      [...new Set(wanted.map(({ scope }) => firstAttributeOf(scope)))],
      this.deps.clock.now(),
    );
  }
}
