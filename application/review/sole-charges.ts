import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import { endOf } from '../../domain/access/grant.ts';
import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import { ADMIT } from '../../domain/access/portal-roles.ts';
import { subjectKeysOf } from '../../domain/access/principal.ts';
import type { Group } from '../../domain/groups/group.ts';
import type { GroupRepository } from '../../domain/groups/group-repository.ts';
import type { Clock } from '../../domain/system.ts';
import type { Account } from '../../domain/users/account.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';
import { audienceOf, firstCovering } from '../access/holders.ts';

/** The most roles of one leaver that are listed or handed on at once. */
export const MAX_CHARGES = 500;
const MAX_GRANTS = 100;
const HELD_AT_ONCE = 5000;

/** What would be left with nobody to look after it. */
export interface Charges {
  /** Their roles that hand out others, where nobody else but super admins can. */
  readonly grants: readonly Grant[];
  readonly groups: readonly Group[];
  /** There may be more than are listed. */
  readonly hasMore: boolean;
}

/** Finds what a person alone owns or manages. */
export class SoleCharges {
  constructor(
    private readonly policy: AccessPolicy,
    private readonly grants: GrantRepository,
    private readonly users: UserRepository,
    private readonly groups: GroupRepository,
    private readonly clock: Clock,
  ) {}

  /** It looks at no more than `most` of the grants that they hold. */
  async of(account: Account, most = Infinity): Promise<Charges> {
    const groups: Group[] = [];
    for await (const batch of this.groups.scan())
      groups.push(...batch.filter(({ manager }) => manager?.uid === account.uid));
    const grants: Grant[] = [];
    const filter = { subjectKeys: subjectKeysOf(account) };
    const limit = Math.min(most, HELD_AT_ONCE);
    for (let offset = 0; offset < most; offset += limit) {
      const { items, hasMore } = await this.grants.list(filter, { offset, limit }, this.clock.now());
      for (const grant of items) {
        if (grant.requestId || this.policy.isInert(grant) || this.handedOutBy(grant).length === 0) continue;
        if (grants.length === MAX_CHARGES) return { grants, groups, hasMore: true };
        if (!(await this.hasPeer(grant, account))) grants.push(grant);
      }
      if (!hasMore) return { grants, groups, hasMore };
    }
    return { grants, groups, hasMore: true };
  }

  private handedOutBy({ role }: Grant): string[] {
    return [...this.policy.grantingPermissions, ADMIT].filter((permission) =>
      this.policy.roleIncludes(role, permission),
    );
  }

  /** Someone whose role ends sooner, such as one that they asked for, is no successor. */
  private async hasPeer(grant: Grant, { uid }: Account): Promise<boolean> {
    const [first = '', ...others] = this.handedOutBy(grant);
    const roles = this.policy
      .rolesWith(first)
      .filter((role) => others.every((it) => this.policy.roleIncludes(role, it)));
    const { items } = await firstCovering(this.grants, grant.scope, roles, MAX_GRANTS, this.clock.now());
    const people = await this.users.among(audienceOf(items.filter((it) => endOf(it) >= endOf(grant))), {
      offset: 0,
      limit: 2,
    });
    return people.items.some((other) => other.uid !== uid);
  }
}
