import type { Grant } from '../../domain/access/grant.ts';
import { batchesOf, groupBy } from '../../domain/lists.ts';
import type { ReviewItem } from '../../domain/reviews/review-item.ts';
import { subjectKey } from '../../domain/subject.ts';
import type { LastUse } from '../../domain/usage/last-use.ts';
import type { Needs } from '../needs.ts';
import type { Access } from '../usage/last-uses.ts';

const LOOK_UPS_AT_ONCE = 5000;

type Item = Pick<ReviewItem, 'holder' | 'access'>;

/** By a group's key: those of its grants that can tell when a member last used the group. */
export type TellingGrants = Map<string, readonly Grant[]>;

/** Says when the access of items was last used. A membership is used when the member uses any of the group's grants. */
export class ItemUses {
  constructor(private readonly deps: Needs<'grants' | 'clock' | 'lastUses'>) {}

  /** Whoever asks again and again may keep `telling`. */
  async withUse<T extends Item>(
    items: readonly T[],
    telling: TellingGrants = new Map(),
  ): Promise<(T & { use: LastUse })[]> {
    await this.learnOfGroups(items, telling);
    const accesses = items.map(({ holder, access }): Access => {
      if (access.kind === 'superAdmin') return { superAdminUid: holder.uid };
      if (access.kind === 'membership') return { grants: telling.get(subjectKey(access.group)) ?? [], by: holder };
      return { grants: [{ id: access.grantId, role: access.role, scope: access.scope, subject: holder }] };
    });
    const uses = await this.usesOf(accesses);
    return items.map((item, i) => ({ ...item, use: uses[i] as LastUse }));
  }

  /** What no member has used need not be looked up for each of them. */
  private async learnOfGroups(items: readonly Item[], telling: TellingGrants): Promise<void> {
    const groups = items.flatMap(({ access }) => (access.kind === 'membership' ? subjectKey(access.group) : []));
    const keys = [...new Set(groups)].filter((key) => !telling.has(key));
    if (keys.length === 0) return;
    const grants = await this.deps.grants.findHeldBy(keys, this.deps.clock.now());
    const uses = await this.usesOf(grants.map((grant) => ({ grants: [grant] })));
    const held = groupBy(
      grants.map((grant, i) => ({ grant, kind: uses[i]?.kind })),
      ({ grant }) => subjectKey(grant.subject),
    );
    for (const key of keys) {
      const ofKind = (kind: LastUse['kind']): Grant[] =>
        (held.get(key) ?? []).flatMap((it) => (it.kind === kind ? it.grant : []));
      telling.set(key, [...ofKind('used'), ...ofKind('unknown').slice(0, 1)]);
    }
  }

  private async usesOf(accesses: readonly Access[]): Promise<LastUse[]> {
    const most = accesses.reduce((most, it) => Math.max(most, 'grants' in it ? it.grants.length : 1), 1);
    const uses: LastUse[] = [];
    for (const batch of batchesOf(accesses, Math.ceil(LOOK_UPS_AT_ONCE / most)))
      uses.push(...(await this.deps.lastUses.of(batch)));
    return uses;
  }
}
