import type { Grant } from '../../domain/access/grant.ts';
import { MINUTE_MS } from '../../domain/durations.ts';
import { refusal } from '../../domain/errors.ts';
import { addTo, groupBy } from '../../domain/lists.ts';
import type { ReviewItem } from '../../domain/reviews/review-item.ts';
import { subjectKey } from '../../domain/subject.ts';
import { audienceOf, firstCovering } from '../access/holders.ts';
import type { Needs } from '../needs.ts';
import type { Loss } from '../ownership/ownerless.ts';
import type { Owners } from '../ownership/owners.ts';
import type { Held } from './held-access.ts';

const MAX_GRANTS = 200;
const DEMOTION = ['a review removes super admins'];

/** What removing these items takes away. */
function lossOf(items: readonly ReviewItem[]): Loss {
  const [grantIds, groupsLeft] = [new Set<string>(), new Map<string, string[]>()];
  for (const { holder, access } of items) {
    if (access.kind === 'grant') grantIds.add(access.grantId);
    if (access.kind === 'membership') addTo(groupsLeft, holder.uid, subjectKey(access.group));
  }
  return { grantIds, groupsLeft };
}

interface Deps extends Needs<'users' | 'grants' | 'superAdmins' | 'policyFinder' | 'clock' | 'leaseManager'> {
  owners: Owners;
}

/** Keeps a review from removing the last super admin, and its close from removing the last owner of anything. */
export class LastKeepers {
  constructor(private readonly deps: Deps) {}

  /** For work that removes these items. Of two super admins who remove each other at once, one is refused. */
  async sparingASuperAdmin<T>(removed: readonly ReviewItem[], work: () => Promise<T>): Promise<T> {
    const demoted = removed.filter(({ access }) => access.kind === 'superAdmin');
    if (demoted.length === 0) return work();
    if (!(await this.deps.leaseManager.acquire(DEMOTION, MINUTE_MS))) throw refusal('contested');
    try {
      if (!(await this.leavesASuperAdmin(demoted))) throw refusal('lastSuperAdmin');
      return await work();
    } finally {
      await this.deps.leaseManager.release(DEMOTION);
    }
  }

  /** Those of the items that can all go, and leave someone in charge wherever someone is now. */
  async dispensable(items: readonly ReviewItem[], held: Held): Promise<ReviewItem[]> {
    const groupKeys = items.flatMap(({ access }) => (access.kind === 'membership' ? subjectKey(access.group) : []));
    const ofGroups = await this.deps.grants.findHeldBy([...new Set(groupKeys)], this.deps.clock.now());
    const direct = items.flatMap(({ id }) => held.get(id)?.grant ?? []);
    const policy = await this.deps.policyFinder.forGrants([...direct, ...ofGroups]);
    const isOwning = ({ role }: Grant): boolean => policy.grantingPermissionsOf(role).length > 0;
    const owningByGroup = groupBy(ofGroups.filter(isOwning), ({ subject }) => subjectKey(subject));
    const going: ReviewItem[] = [];
    const canGo = async (item: ReviewItem): Promise<boolean> => {
      const { id, access } = item;
      if (access.kind === 'superAdmin')
        return this.leavesASuperAdmin([...going.filter((it) => it.access.kind === 'superAdmin'), item]);
      const grants =
        access.kind === 'grant' ? [held.get(id)?.grant ?? []].flat() : owningByGroup.get(subjectKey(access.group));
      for (const grant of grants?.filter(isOwning) ?? []) {
        const [permission = ''] = policy.grantingPermissionsOf(grant.role);
        if (await this.orphans(grant, policy.rolesWith({ permission, on: grant.scope }), going, item)) return false;
      }
      return true;
    };
    for (const item of items) if (await canGo(item)) going.push(item);
    return going;
  }

  private async leavesASuperAdmin(demoted: readonly ReviewItem[]): Promise<boolean> {
    const { users, superAdmins } = this.deps;
    const { items } = await users.among(audienceOf([], superAdmins), { offset: 0, limit: demoted.length + 1 });
    return items.some(({ uid }) => demoted.every(({ holder }) => holder.uid !== uid));
  }

  /** Whether the time for which someone holds one of the roles there would be cut short by `next`, once `going` have gone. */
  private async orphans({ scope }: Grant, roles: string[], going: ReviewItem[], next: ReviewItem): Promise<boolean> {
    const { grants, owners, clock } = this.deps;
    const { items } = await firstCovering(grants, scope, roles, MAX_GRANTS, clock.now());
    const until = await owners.heldUntil(items, lossOf([...going, next]));
    return until < Infinity && until < (await owners.heldUntil(items, lossOf(going)));
  }
}
