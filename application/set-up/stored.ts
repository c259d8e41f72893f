import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import type { PortalPolicy } from '../../domain/access/portal-policy.ts';
import type { Resource } from '../../domain/access/resource.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { scopeKey } from '../../domain/access/scope-keys.ts';
import type { Collection } from '../../domain/collection.ts';
import type { GroupRef } from '../../domain/groups/group.ts';
import { batchesOf } from '../../domain/lists.ts';
import { readAll } from '../../domain/paging.ts';
import type { Portal } from '../../domain/portals/portal.ts';
import { fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import type { Needs } from '../needs.ts';

type Deps = Needs<'accessPolicy' | 'portalFinder' | 'portalPolicies' | 'grants' | 'memberships' | 'users'> &
  Needs<'groups' | 'services' | 'resources' | 'clock' | 'scheduler'>;

/** A group may hold thousands of grants, and one read must not hold the thread for long. */
const HOLDERS_AT_ONCE = 100;

/** It has been given every portal, so a name that it lacks has no policy. */
class AllPolicies extends Map<string, PortalPolicy | null> {
  override get(name: string): PortalPolicy | null {
    return super.get(name) ?? null;
  }
}

/** The store as it is, read in bulk and each part once. */
export class Stored {
  private readonly lists = new Map<string, Promise<readonly Grant[]>>();
  private readonly members = new Map<string, Promise<readonly Account[]>>();
  readonly policy: AccessPolicy;

  private constructor(
    private readonly deps: Deps,
    /** By folded name, as `policies` is. */
    readonly portals: ReadonlyMap<string, Portal>,
    readonly policies: ReadonlyMap<string, PortalPolicy | null>,
  ) {
    this.policy = deps.accessPolicy.knowing(policies);
  }

  static async read(deps: Deps): Promise<Stored> {
    const portals = new Map((await deps.portalFinder.all()).map((portal) => [fold(portal.name), portal]));
    const policies = new AllPolicies();
    for (const batch of batchesOf([...portals])) {
      await Promise.all(batch.map(async ([name, it]) => policies.set(name, await deps.portalPolicies.of(it))));
    }
    return new Stored(deps, portals, policies);
  }

  /** The rules with these portals' policies in the place of the stored ones. */
  policyWith(changed: Iterable<readonly [string, PortalPolicy | null]>): AccessPolicy {
    return this.deps.accessPolicy.knowing(new AllPolicies([...this.policies, ...changed]));
  }

  /** The live ones. */
  async grantsWithin(within: Scope): Promise<readonly Grant[]> {
    const { grants, clock, scheduler } = this.deps;
    await scheduler.pauseIfDue();
    const list = this.lists.get(scopeKey(within)) ?? readAll((page) => grants.list({ within }, page, clock.now()));
    this.lists.set(scopeKey(within), list);
    return list;
  }

  async grantsHeldBy(subjectKeys: Iterable<string>): Promise<Grant[]> {
    const { grants, clock } = this.deps;
    return this.inBatches([...new Set(subjectKeys)], (keys) => grants.findHeldBy(keys, clock.now()), HOLDERS_AT_ONCE);
  }

  async membersOf({ uid }: Pick<GroupRef, 'uid'>): Promise<readonly Account[]> {
    await this.deps.scheduler.pauseIfDue();
    const list = this.members.get(uid) ?? readAll((page) => this.deps.memberships.members(uid, page));
    this.members.set(uid, list);
    return list;
  }

  accountsNamed(userIds: readonly string[]): Promise<Account[]> {
    return this.inBatches(userIds, (batch) => this.deps.users.findByUserIds(batch));
  }

  accountsWhere(isWanted: (account: Account) => boolean): Promise<Account[]> {
    return this.all({ scan: () => this.deps.users.scan() }, isWanted);
  }

  async resources(): Promise<Resource[]> {
    const all = await this.all(this.deps.resources);
    return all.filter(({ dimension }) => dimension === this.deps.accessPolicy.rootDimension);
  }

  async all<T>(collection: Pick<Collection<T>, 'scan'>, isWanted: (record: T) => boolean = () => true): Promise<T[]> {
    const found: T[][] = [];
    for await (const batch of collection.scan()) {
      found.push(batch.filter(isWanted));
      await this.deps.scheduler.pauseIfDue();
    }
    return found.flat();
  }

  async inBatches<Key, T>(keys: readonly Key[], read: (batch: Key[]) => Promise<readonly T[]>, size?: number) {
    const found: (readonly T[])[] = [];
    for (const batch of batchesOf(keys, size)) {
      found.push(await read(batch));
      await this.deps.scheduler.pauseIfDue();
    }
    return found.flat();
  }
}
