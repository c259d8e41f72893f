import type { Grant } from '../../domain/access/grant.ts';
import {
  EVERYONE_KEY,
  nobody,
  type Principal,
  principalOfAccount,
  principalOfService,
  subjectKeysOf,
} from '../../domain/access/principal.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { scopeKey } from '../../domain/access/scope-keys.ts';
import { isImplicitGroup } from '../../domain/groups/group.ts';
import { groupBy } from '../../domain/lists.ts';
import { groupSection, resourceSection } from '../../domain/reviews/item-ids.ts';
import { type Actor, isOfCompany, type Review } from '../../domain/reviews/review.ts';
import type { ItemState, ReviewItem } from '../../domain/reviews/review-item.ts';
import { type Caller, ownSubject, trustedCaller } from '../../domain/sessions/caller.ts';
import { type Subject, subjectKey, userSubject } from '../../domain/subject.ts';
import type { Account } from '../../domain/users/account.ts';
import type { Needs } from '../needs.ts';
import type { Guard } from '../use-case/guard.ts';
import type { Held } from './held-access.ts';
import { isWithin, type ScopeGrants } from './scope-grants.ts';

/** For someone with more, it is quicker to go through the whole review. */
const FEW_SECTIONS = 100;

export interface Reviewer {
  readonly principal: Principal;
  readonly subject: Subject | null;
  /** The keys of the holders whose items never go to them. */
  readonly ownKeys: ReadonlySet<string>;
}

/** All people are in `everyone`, so nobody could review its grants if they counted as their own. */
const ownKeysIn = (keys: readonly string[]): Set<string> => new Set(keys.filter((key) => key !== EVERYONE_KEY));

export const isOwnItem = ({ ownKeys }: Reviewer, { holder }: ReviewItem): boolean => ownKeys.has(subjectKey(holder));

interface Deps
  extends Needs<'users' | 'groups' | 'services' | 'reviewItems' | 'superAdmins' | 'policyFinder' | 'secrets'>,
    Needs<'guard' | 'resourceDates' | 'sharedCredentials' | 'accountStatusCheck' | 'scheduler'> {
  scopeGrants: ScopeGrants;
}

/** Says which items go to whom: to those who could take the access away now, and never to its holder. */
export class Reviewers {
  constructor(private readonly deps: Deps) {}

  ofCaller(caller: Caller): Promise<Reviewer> {
    return this.of(caller, ownSubject(caller));
  }

  ofAccount(account: Account): Reviewer {
    const isActive = this.deps.accountStatusCheck.isStillHere(account);
    const principal = { ...principalOfAccount(account, this.deps.superAdmins), isActive };
    return { principal, subject: userSubject(account), ownKeys: ownKeysIn(principal.subjectKeys) };
  }

  /** With the rights that they have today. A directory is asked, since a leaver makes no request that would ask it. */
  async ofActor({ userId, subject }: Actor): Promise<Reviewer> {
    if (!subject) return this.of(trustedCaller(userId), null);
    const stored = subject.kind === 'user' && (await this.deps.users.findByUid(subject.uid));
    const account = stored && (await this.deps.accountStatusCheck.confirm(stored));
    if (account) return this.ofAccount(account);
    const service = subject.kind === 'service' && (await this.deps.services.findByUid(subject.uid));
    return service ? this.of(principalOfService(service), subject) : this.of(nobody(userId), null);
  }

  /** Those of the items that go to the reviewer. */
  async itemsFor(
    reviewer: Reviewer,
    review: Review,
    items: readonly ReviewItem[],
    held: Held,
    guard = this.deps.guard,
  ): Promise<ReviewItem[]> {
    if (!reviewer.principal.isActive) return [];
    const others = items.filter((item) => !isOwnItem(reviewer, item));
    if (guard.passesAsSuperAdmin(reviewer.principal)) return others;
    const grants = await this.revocable(reviewer, review, others, held, guard);
    const groups = await this.changeable(reviewer, review, others, guard);
    const services = await this.ownServices(
      reviewer,
      others.filter(({ id }) => grants.has(id)),
    );
    return others.filter(({ id, access, holder }) =>
      access.kind === 'membership' ? groups.has(subjectKey(access.group)) : grants.has(id) && !services.has(holder.uid),
    );
  }

  /** The review's items, without most of those that cannot go to the reviewer. */
  async *candidates(reviewer: Reviewer, review: Review, state?: ItemState): AsyncIterable<readonly ReviewItem[]> {
    for (const section of (await this.sectionsOf(reviewer, review)) ?? [undefined])
      yield* this.deps.reviewItems.read({ review: review.id, state, section });
  }

  /** The apps and portals in which they hand out some role. Null if that is not confined to particular ones. */
  async resourcesOf(principal: Principal): Promise<Scope[] | null> {
    if (principal.isSuperAdmin || (await this.deps.guard.hasDuty(principal, 'configure'))) return null;
    const held = await this.deps.guard.grantsOf(principal.subjectKeys);
    const policy = await this.deps.policyFinder.forGrants(held);
    const resources = new Map<string, Scope | null>();
    await this.deps.scheduler.map(held, ({ role, scope }) => {
      if (policy.grantingPermissionsOf(role).length === 0) return;
      const resource = policy.resourceOf(scope);
      resources.set(scopeKey(resource ?? {}), resource);
    });
    const found = [...resources.values()];
    return found.every((resource) => resource !== null) ? found : null;
  }

  /** A service's token counts as that of everyone who may know it. */
  private async of(principal: Principal, subject: Subject | null): Promise<Reviewer> {
    const people = subject?.kind === 'service' ? await this.deps.sharedCredentials.peopleBehind(subject) : [];
    return { principal, subject, ownKeys: ownKeysIn([...principal.subjectKeys, ...people.flatMap(subjectKeysOf)]) };
  }

  /** The uids of those whose token they may know. A super admin can have any service's, so it is not asked of them. */
  private async ownServices({ subject }: Reviewer, items: readonly ReviewItem[]): Promise<Set<string>> {
    const isAsked = subject?.kind === 'user' && items.some(({ holder }) => holder.kind === 'service');
    const account = isAsked && (await this.deps.users.findByUid(subject.uid));
    return new Set(account ? (await this.deps.sharedCredentials.servicesOf(account)).map(({ uid }) => uid) : []);
  }

  /** Null for all of them. To change a group, one must be able to hand out its roles, so those lead to the groups. */
  private async sectionsOf({ principal }: Reviewer, review: Review): Promise<string[] | null> {
    const { guard, scopeGrants, secrets } = this.deps;
    if (!isOfCompany(review) && (await guard.administers(principal, review.scope))) return null;
    const resources = (await this.resourcesOf(principal))?.filter(
      (resource) => isOfCompany(review) || isWithin(resource, review),
    );
    if (!resources || resources.length > FEW_SECTIONS) return null;
    const sections = new Set<string>();
    for (const resource of resources) {
      const { items, hasMore } = await scopeGrants.first(resource);
      sections.add(resourceSection(resource, secrets));
      for (const { subject } of items) if (subject.kind === 'group') sections.add(groupSection(subject, secrets));
      if (hasMore || sections.size > FEW_SECTIONS) return null;
    }
    return [...sections].sort();
  }

  /** The ids of the items whose grants they may revoke. Those of a deleted app or portal do not go to its namesake's owner. */
  private async revocable(
    { principal }: Reviewer,
    review: Review,
    items: readonly ReviewItem[],
    held: Held,
    guard: Guard,
  ): Promise<Set<string>> {
    const { policyFinder, resourceDates } = this.deps;
    const grants = items.flatMap(({ id, access }) => (access.kind === 'grant' ? { id, ...access } : []));
    const ids = new Set(grants.map(({ id }) => id));
    for (const { id } of await guard.beyondReach(principal, grants)) ids.delete(id);
    const ended = grants.filter(({ id }) => ids.has(id) && !held.has(id));
    for (const some of groupBy(ended, ({ scope }) => scopeKey(policyFinder.base.resourceOf(scope) ?? {})).values()) {
      if ((await resourceDates.sameSince(some[0]?.scope ?? {})) > review.startedAt)
        for (const { id } of some) ids.delete(id);
    }
    return ids;
  }

  /**
   * The keys of the groups whose members they review. For a local one, the rule is that of `canChangeGroup`. Nobody can
   * change an outside one here, so it goes to those who could revoke all that it holds in the review's scope.
   */
  private async changeable(
    reviewer: Reviewer,
    review: Review,
    items: readonly ReviewItem[],
    guard: Guard,
  ): Promise<Set<string>> {
    const groups = new Map(
      items.flatMap(({ access }) => (access.kind === 'membership' ? [[subjectKey(access.group), access.group]] : [])),
    );
    if (groups.size === 0) return new Set();
    const counts = (grant: Grant): boolean => !isImplicitGroup(grant.subject.name) || isWithin(review.scope, grant);
    const grants = (await guard.grantsOf([...groups.keys()])).filter(counts);
    const keysOf = (some: readonly Grant[]) => new Set(some.map(({ subject }) => subjectKey(subject)));
    const [holding, beyond] = [keysOf(grants), keysOf(await guard.beyondReach(reviewer.principal, grants))];
    const within = [...groups].filter(([key]) => !beyond.has(key)).map(([, group]) => group);
    const local = within.filter(({ name }) => !isImplicitGroup(name));
    const outside = within.filter((group) => isImplicitGroup(group.name) && holding.has(subjectKey(group)));
    return new Set([...outside, ...(await this.inChargeOf(reviewer, local, guard))].map(subjectKey));
  }

  private async inChargeOf(
    { principal, subject }: Reviewer,
    groups: readonly Subject[],
    guard: Guard,
  ): Promise<readonly Subject[]> {
    if (groups.length === 0 || (await guard.hasDuty(principal, 'manageUsers', 'configure'))) return groups;
    if (principal.narrowing || subject?.kind !== 'user') return [];
    const stored = await this.deps.groups.findByNames(groups.map(({ name }) => name));
    const managed = new Set(stored.filter(({ manager }) => manager?.uid === subject.uid).map(({ uid }) => uid));
    return groups.filter(({ uid }) => managed.has(uid));
  }
}
