import type { Grant, RoleInScope } from '../../domain/access/grant.ts';
import { EVERYONE, isImplicitGroup } from '../../domain/groups/group.ts';
import { MAX_BATCH } from '../../domain/paging.ts';
import { groupSection, itemId, resourceSection, SUPER_ADMINS_SECTION } from '../../domain/reviews/item-ids.ts';
import { isOfCompany, type Review } from '../../domain/reviews/review.ts';
import type { Access, ReviewItem } from '../../domain/reviews/review-item.ts';
import { groupSubject, implicitGroupSubject, subjectKey, userSubject } from '../../domain/subject.ts';
import { fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import { joiningOf } from '../../domain/users/joining.ts';
import type { Member } from '../facts/joinings.ts';
import type { Needs } from '../needs.ts';
import type { KnownGroups } from '../usage/last-uses.ts';
import type { ItemUses } from './item-uses.ts';
import type { ScopeGrants } from './scope-grants.ts';
import { type DatesNeeds, superAdminDates } from './super-admin-dates.ts';

const LISTED_ROLES = 3;
/** With more groups, or a larger one, it is quicker to go through all the accounts. */
const FEW_GROUPS = 50;
const FEW_MEMBERS = 2000;

type Draft = Omit<ReviewItem, 'use'>;
type Membership = Extract<Access, { kind: 'membership' }>;
/** By the group's key. */
type Memberships = Map<string, Membership>;

/** In a group, or among the super admins. */
interface Place {
  readonly account: Account;
  readonly access: Exclude<Access, { kind: 'grant' }>;
}

const UNTOUCHED = { state: 'pending', decision: null, endedAt: null } as const;

interface Deps
  extends Needs<'users' | 'memberships' | 'superAdmins' | 'policyFinder' | 'secrets' | 'scheduler' | 'clock'>,
    Needs<'accountManager' | 'joinings'>,
    DatesNeeds {
  itemUses: ItemUses;
  scopeGrants: ScopeGrants;
}

/** Finds a review's items, a batch at a time. Disabled people are among them, since they can be enabled again. */
export class ItemGatherer {
  constructor(private readonly deps: Deps) {}

  async *gather(review: Review): AsyncIterable<readonly ReviewItem[]> {
    const memberships: Memberships = new Map();
    for await (const batch of this.deps.scopeGrants.all(review.scope)) {
      const standing = batch.filter(({ requestId }) => !requestId);
      if (standing.length > 0) yield this.deps.itemUses.withUse(await this.ofGrants(review, standing, memberships));
    }
    const groups: KnownGroups = new Map();
    let places: Place[] = [];
    for await (const accounts of this.people(review, memberships)) {
      for (const account of accounts) {
        if (places.push(...this.placesOf(review, account, memberships)) < MAX_BATCH) continue;
        yield this.deps.itemUses.withUse(await this.ofPlaces(review, places), groups);
        places = [];
      }
      await this.deps.scheduler.pauseIfDue();
    }
    yield this.deps.itemUses.withUse(await this.ofPlaces(review, places), groups);
  }

  /** It also notes the groups among the holders. */
  private async ofGrants(review: Review, grants: readonly Grant[], memberships: Memberships): Promise<Draft[]> {
    const { policyFinder, accountManager, scheduler, secrets } = this.deps;
    const policy = await policyFinder.forGrants(grants);
    const people = await accountManager.findMany(
      grants.flatMap(({ subject }) => (subject.kind === 'user' ? subject.name : [])),
    );
    return scheduler.map(grants, (grant): Draft => {
      const { id, subject: holder, role, scope } = grant;
      const roleName = policy.roleName(role);
      if (holder.kind === 'group' && holder.uid !== EVERYONE) noteRole(memberships, grant, { role: roleName, scope });
      return {
        id: itemId(review.id, resourceSection(policy.resourceOf(scope), secrets), holder, id, secrets),
        holder,
        holderName: (holder.kind === 'user' && people.get(fold(holder.name))?.name) || null,
        access: { kind: 'grant', grantId: id, role, roleName, scope },
        reason: grant.reason ?? null,
        givenAt: grant.createdAt,
        givenBy: grant.createdBy,
        expiresAt: grant.expiresAt,
        ...UNTOUCHED,
      };
    });
  }

  private placesOf(review: Review, account: Account, memberships: Memberships): Place[] {
    const groups = [...account.groups.map(groupSubject), ...account.outsideGroups.map(implicitGroupSubject)];
    const isSuperAdmin = isOfCompany(review) && this.deps.superAdmins.includes(account);
    return [
      ...groups.flatMap((group) => memberships.get(subjectKey(group)) ?? []),
      ...(isSuperAdmin ? [{ kind: 'superAdmin' } as const] : []),
    ].map((access) => ({ account, access }));
  }

  private async ofPlaces(review: Review, places: readonly Place[]): Promise<Draft[]> {
    const { joinings, scheduler, secrets, clock } = this.deps;
    const joined = await joinings.of(
      places.map(({ account, access }): Member | null =>
        'group' in access
          ? { account, group: access.group, at: clock.now(), joining: joiningOf(account, access.group) }
          : null,
      ),
    );
    const admins = places.flatMap(({ account, access }) => ('group' in access ? [] : account));
    const adminSince = await superAdminDates(this.deps, admins);
    return scheduler.map(places, ({ account, access }, i): Draft => {
      const holder = userSubject(account);
      const section = 'group' in access ? groupSection(access.group, secrets) : SUPER_ADMINS_SECTION;
      return {
        id: itemId(review.id, section, holder, holder.uid, secrets),
        holder,
        holderName: account.name,
        access,
        reason: null,
        givenAt: ('group' in access ? joined[i]?.addedAt : adminSince.get(account.uid)) ?? null,
        givenBy: joined[i]?.addedBy ?? null,
        expiresAt: null,
        ...UNTOUCHED,
      };
    });
  }

  /** All who may be in these groups, and perhaps others. Only a scan finds an outside group's disabled members. */
  private async *people(review: Review, memberships: Memberships): AsyncIterable<readonly Account[]> {
    const groups = [...memberships.values()].map(({ group }) => group);
    if (isOfCompany(review) || groups.length > FEW_GROUPS || groups.some(({ name }) => isImplicitGroup(name)))
      return yield* this.deps.users.scan();
    for (const { uid } of groups) {
      const { items, hasMore } = await this.deps.memberships.members(uid, { offset: 0, limit: FEW_MEMBERS });
      if (hasMore) return yield* this.deps.users.scan();
      yield items;
    }
  }
}

function noteRole(memberships: Memberships, { subject: group }: Grant, role: RoleInScope): void {
  const { roles = [], roleCount = 0 } = memberships.get(subjectKey(group)) ?? {};
  const listed = roles.length < LISTED_ROLES ? [...roles, role] : roles;
  memberships.set(subjectKey(group), { kind: 'membership', group, roles: listed, roleCount: roleCount + 1 });
}
