import type { ReviewItem } from '../../domain/reviews/review-item.ts';
import type { LastUse } from '../../domain/usage/last-use.ts';
import type { Needs } from '../needs.ts';
import type { Access, KnownGroups } from '../usage/last-uses.ts';

type Item = Pick<ReviewItem, 'holder' | 'access'>;

function accessOf({ holder, access }: Item): Access {
  if (access.kind === 'superAdmin') return { superAdminUid: holder.uid };
  if (access.kind === 'membership') return { group: access.group, memberUid: holder.uid };
  return { grants: [{ id: access.grantId, role: access.role, scope: access.scope, subject: holder }] };
}

/** Says when the access of items was last used. */
export class ItemUses {
  constructor(private readonly deps: Needs<'lastUses'>) {}

  async withUse<T extends Item>(items: readonly T[], groups?: KnownGroups): Promise<(T & { use: LastUse })[]> {
    const uses = await this.deps.lastUses.of(items.map(accessOf), groups);
    return items.map((item, i) => ({ ...item, use: uses[i] as LastUse }));
  }
}
