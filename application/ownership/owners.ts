import { endOf, type Grant } from '../../domain/access/grant.ts';
import { OWNER_ROLE, PORTAL } from '../../domain/access/portal-roles.ts';
import { subjectKeysOf } from '../../domain/access/principal.ts';
import { EVERYWHERE, type Scope } from '../../domain/access/scope.ts';
import { scopeKey } from '../../domain/access/scope-keys.ts';
import { groupBy } from '../../domain/lists.ts';
import { MAX_BATCH } from '../../domain/paging.ts';
import { subjectKey } from '../../domain/subject.ts';
import { compareText } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import { audienceOf, firstCovering } from '../access/holders.ts';
import type { Needs } from '../needs.ts';
import type { Loss, Ownerless } from './ownerless.ts';

export const MAX_RESOURCES = 50_000;
/** What one warning checks: of apps and portals, and again of groups. */
export const MAX_FORESEEN = 1000;
const MAX_OWNING_GRANTS = 1000;
/** The first few nearly always settle it. A loss names at most twice `MAX_BATCH` people. */
const LOOKS = [3, 3 * MAX_BATCH];

/** Whose grants would count for the person after the loss. */
export function keysAfter(account: Account, { userUids, groupsLeft }: Loss): readonly string[] {
  if (userUids?.has(account.uid)) return [];
  const left = groupsLeft?.get(account.uid) ?? [];
  return subjectKeysOf(account).filter((key) => !left.includes(key));
}

/** A borrowed role puts nobody in charge. */
export const standsAfter = (grant: Grant, { grantIds }: Loss): boolean => !grant.requestId && !grantIds?.has(grant.id);

type Deps = Needs<'accessPolicy' | 'grants' | 'resources' | 'users' | 'clock' | 'accountStatusCheck'>;

/** An owner is a person who can sign in, and who hands out roles in all of an app or a portal by a grant. */
export class Owners {
  constructor(private readonly deps: Deps) {}

  /** Until when it has an owner: Infinity for good, and 0 if it has none. */
  async ownedUntil(whole: Scope, loss: Loss = {}): Promise<number> {
    const { grants, clock } = this.deps;
    const roles = PORTAL in whole ? [OWNER_ROLE] : this.owningRoles();
    return this.heldUntil((await firstCovering(grants, whole, roles, MAX_OWNING_GRANTS, clock.now())).items, loss);
  }

  /** Until when some person holds one of these, in the same terms. */
  async heldUntil(grants: readonly Grant[], loss: Loss): Promise<number> {
    const standing = grants.filter((grant) => grant.subject.kind !== 'service' && standsAfter(grant, loss));
    for (const [end, same] of [...groupBy(standing, endOf)].sort(([a], [b]) => (a < b ? 1 : -1)))
      if (await this.isHeld(same, loss)) return end;
    return 0;
  }

  /** The apps and portals that these grants make someone an owner of, and that may have no other after the loss. */
  async ownedBy(grants: readonly Grant[], loss: Loss): Promise<Scope[]> {
    const roles = new Set([OWNER_ROLE, ...this.owningRoles()]);
    const scopes = grants.filter(({ role }) => roles.has(role)).map(({ scope }) => scope);
    const named = scopes.filter((scope) => Object.keys(scope).length === 1 && this.deps.accessPolicy.resourceOf(scope));
    const reachesAll = scopes.some((scope) => Object.keys(scope).length === 0);
    const all = reachesAll && (await this.ownedUntil(EVERYWHERE, loss)) < Infinity ? await this.resources() : [];
    return [...new Map([...named, ...all].map((scope) => [scopeKey(scope), scope])).values()];
  }

  describe(whole: Scope, ownedUntil: number): Ownerless {
    const kind = PORTAL in whole ? 'portal' : 'resource';
    const name = whole[PORTAL] ?? whole[this.deps.accessPolicy.rootDimension] ?? '';
    return { kind, name, scope: whole, cause: 'noOwner', manager: null, startsAt: ownedUntil || null };
  }

  /** The apps that are registered or have grants, by name. None if the policy leaves an app's roles to super admins. */
  async resources(): Promise<Scope[]> {
    const { accessPolicy, resources, grants } = this.deps;
    if (this.owningRoles().length === 0) return [];
    const root = accessPolicy.rootDimension;
    const registered = await resources.search(root, '', { offset: 0, limit: MAX_RESOURCES });
    const granted = (await grants.listValues?.(root, MAX_RESOURCES)) ?? [];
    const names = new Set([...registered.items.map(({ value }) => value), ...granted]);
    return [...names].sort(compareText).map((name) => ({ [root]: name }));
  }

  /** One that hands out only system roles gives no say in any app. */
  private owningRoles(): string[] {
    const roles = Object.entries(this.deps.accessPolicy.definition.roles);
    const granting = new Set(roles.flatMap(([, { global, grantedWith }]) => (global ? [] : (grantedWith ?? []))));
    return roles.filter(([, { permissions }]) => permissions.some((it) => granting.has(it))).map(([name]) => name);
  }

  private async isHeld(grants: readonly Grant[], loss: Loss): Promise<boolean> {
    const keys = new Set(grants.map(({ subject }) => subjectKey(subject)));
    const holds = (account: Account): boolean =>
      this.deps.accountStatusCheck.isStillHere(account) && keysAfter(account, loss).some((key) => keys.has(key));
    for (const limit of LOOKS) {
      const { items, hasMore } = await this.deps.users.among(audienceOf(grants), { offset: 0, limit });
      if (items.some(holds)) return true;
      if (!hasMore) return false;
    }
    return true;
  }
}
