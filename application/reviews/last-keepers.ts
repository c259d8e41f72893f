import type { Grant } from '../../domain/access/grant.ts';
import { subjectKeysOf } from '../../domain/access/principal.ts';
import { MINUTE_MS } from '../../domain/durations.ts';
import { refusal } from '../../domain/errors.ts';
import { groupBy } from '../../domain/lists.ts';
import type { ReviewItem } from '../../domain/reviews/review-item.ts';
import { subjectKey } from '../../domain/subject.ts';
import { audienceOf, firstCovering } from '../access/holders.ts';
import type { Needs } from '../needs.ts';
import type { Held } from './held-access.ts';

const MAX_GRANTS = 200;
const DEMOTION = ['a review removes super admins'];

const membershipKey = (userUid: string, groupKey: string): string => `${userUid} ${groupKey}`;

const keyOf = ({ holder, access }: ReviewItem): string =>
  access.kind === 'grant'
    ? access.grantId
    : membershipKey(holder.uid, 'group' in access ? subjectKey(access.group) : '');

/** Keeps a review from removing the last super admin, and its close from removing the last owner of anything. */
export class LastKeepers {
  constructor(
    private readonly deps: Needs<'users' | 'grants' | 'superAdmins' | 'policyFinder' | 'clock' | 'leaseManager'>,
  ) {}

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
    const [going, keys]: [ReviewItem[], Set<string>] = [[], new Set()];
    const canGo = async (item: ReviewItem): Promise<boolean> => {
      const { id, access } = item;
      if (access.kind === 'superAdmin')
        return this.leavesASuperAdmin([...going.filter((it) => it.access.kind === 'superAdmin'), item]);
      const grants =
        access.kind === 'grant' ? [held.get(id)?.grant ?? []].flat() : owningByGroup.get(subjectKey(access.group));
      for (const grant of grants?.filter(isOwning) ?? []) {
        const [permission = ''] = policy.grantingPermissionsOf(grant.role);
        if (await this.orphans(grant, policy.rolesWith({ permission, on: grant.scope }), keys, keyOf(item)))
          return false;
      }
      return true;
    };
    for (const item of items) {
      if (!(await canGo(item))) continue;
      going.push(item);
      keys.add(keyOf(item));
    }
    return going;
  }

  private async leavesASuperAdmin(demoted: readonly ReviewItem[]): Promise<boolean> {
    const { users, superAdmins } = this.deps;
    const { items } = await users.among(audienceOf([], superAdmins), { offset: 0, limit: demoted.length + 1 });
    return items.some(({ uid }) => demoted.every(({ holder }) => holder.uid !== uid));
  }

  /** Whether someone would hold one of the roles there without `going`, and nobody without `next` as well. */
  private async orphans({ scope }: Grant, roles: string[], going: ReadonlySet<string>, next: string): Promise<boolean> {
    const { items } = await firstCovering(this.deps.grants, scope, roles, MAX_GRANTS, this.deps.clock.now());
    const standing = items.filter(({ requestId }) => !requestId);
    const people = await this.deps.users.among(audienceOf(standing), { offset: 0, limit: MAX_GRANTS });
    const hasOwner = (stays: (key: string) => boolean): boolean => {
      const holders = new Set(standing.filter(({ id }) => stays(id)).map(({ subject }) => subjectKey(subject)));
      return people.items.some((person) =>
        subjectKeysOf(person).some((key) => holders.has(key) && stays(membershipKey(person.uid, key))),
      );
    };
    return hasOwner((key) => !going.has(key)) && !hasOwner((key) => !going.has(key) && key !== next);
  }
}
