import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { rolesLeadingToDuty } from '../../domain/access/duties.ts';
import { covers } from '../../domain/access/scope.ts';
import { ENTITLEMENTS, type Entitlement } from './api/access.ts';
import { query, signInAgain } from './api/client.ts';
import type { Scope } from './api/graphql.ts';
import { SEARCH_GROUPS } from './api/groups.ts';
import { readUpTo } from './api/paging.ts';
import { DELEGATIONS, type Delegation } from './api/policies.ts';
import { ADMIT, isBuiltInRole, OWNER_ROLE, PORTAL } from './api/portals.ts';
import type { Me } from './api/setup.ts';
import { type Policy, SETUP, type Setup } from './api/setup.ts';
import type { User } from './api/users.ts';
import { policyToShow } from './built-in-policy.ts';
import { type Role, type Vocabulary, wholeOf } from './vocabulary.ts';
import { roleDescription } from './words/records.ts';

const MOST_ENTITLEMENTS = 10_000;
const MOST_GROUPS = 5000;

export const LOCAL_SOURCE = 'local';

/** Who is looking, and which controls are of use to them. It only hides things: the server decides each request. */
export class Viewer {
  readonly policy: Policy;
  /** The dimension whose values are registered, such as `app`. Empty while the built-in policy is out of sight. */
  readonly root: string;
  /** False under the `default` profile. */
  readonly hasAccounts: boolean;
  readonly hasLocalAccounts: boolean;
  /** The scopes in which they hand out some role of the policy file. */
  readonly administered: readonly Scope[];
  /** A super admin, or someone with the duty `configure`. */
  readonly configures: boolean;
  private readonly dutyRoles: ReadonlySet<string>;
  managesAGroup = false;

  constructor(
    readonly me: Me,
    readonly setup: Setup,
    private readonly entitlements: readonly Entitlement[],
    /** Where they hand out roles of portals that they need not own. */
    readonly delegations: readonly Delegation[],
  ) {
    const policy = policyToShow(setup);
    const roles = policy.roles.map((it) => ({
      ...it,
      description: it.description && roleDescription(it.description),
    }));
    this.policy = { ...policy, roles };
    this.root = policy.dimensions[0]?.name ?? '';
    this.hasAccounts = setup.sources.length > 0;
    this.hasLocalAccounts = setup.sources.includes(LOCAL_SOURCE);
    const granting = new Set(setup.policy.roles.map((role) => role.grantedWith));
    this.configures = this.hasDuty('configure');
    this.dutyRoles = rolesLeadingToDuty(setup.policy.roles, Object.values(setup.policy.duties));
    this.administered = this.configures
      ? [{}]
      : entitlements
          .filter((it) => !(PORTAL in it.scope) && it.permissions.some((name) => granting.has(name)))
          .map((it) => it.scope);
  }

  get runsGroups(): boolean {
    return this.configures || this.hasDuty('manageUsers');
  }

  get seesGroups(): boolean {
    return this.hasDuty('manageUsers') || this.administered.length > 0 || this.managesAGroup;
  }

  get seesPortals(): boolean {
    return this.reviewsPortals || this.delegations.length > 0;
  }

  /** Whether they could start a review, or be sent an item of one. */
  get seesReviews(): boolean {
    return this.hasDuty('audit') || this.ownPlaces.length > 0 || this.seesGroups;
  }

  /** Whether they may see all of some portal. */
  get reviewsPortals(): boolean {
    return (
      this.configures || this.hasDuty('checkAccess') || this.entitlements.some((it) => it.permissions.includes(ADMIT))
    );
  }

  get grantsInPortals(): boolean {
    return this.configures || this.ownPlaces.some((scope) => PORTAL in scope);
  }

  /** The apps, or parts of them, and the portals in which they hand something out. */
  get ownPlaces(): Scope[] {
    return [
      ...this.administered,
      ...this.entitlements.filter((it) => it.permissions.includes(ADMIT)).map((it) => it.scope),
      ...this.delegations.map((it) => it.scope),
    ];
  }

  hasDuty(duty: keyof Policy['duties']): boolean {
    return this.may(this.policy.duties[duty], {}) || (duty === 'checkAccess' && this.hasDuty('audit'));
  }

  mayManage(user: User): boolean {
    return this.me.isSuperAdmin || (this.hasDuty('manageUsers') && !user.isSuperAdmin);
  }

  mayGrant(role: string, on: Scope): boolean {
    if (role === OWNER_ROLE) return this.configures;
    if (!(PORTAL in on)) {
      const leadsToDuty = this.dutyRoles.has(role) && Object.keys(on).length === 0;
      const { grantedWith } = this.policy.roles.find(({ name }) => name === role) ?? {};
      return (this.configures && !leadsToDuty) || this.may(grantedWith, on);
    }
    return (
      this.ownsPortal(on) || this.delegations.some(({ roles, scope }) => roles.includes(role) && covers(scope, on))
    );
  }

  /** Whoever configures counts as an owner. */
  ownsPortal(on: Scope): boolean {
    return this.configures || this.may(ADMIT, on);
  }

  /** Whether they hold another role that the portal allows nobody beside this one. */
  isExcludedFrom(role: string, { portal, exclusive = [] }: Vocabulary): boolean {
    const rivals = exclusive.flatMap((set) => (set.includes(role) ? set.filter((it) => it !== role) : []));
    return this.entitlements.some(
      ({ scope, grant }) => scope[PORTAL] === portal && grant && rivals.includes(grant.role),
    );
  }

  /** For a role that could be kept to one resource, and is not. */
  reachesEveryResource(role: string, on: Scope): boolean {
    const isScoped = this.policy.roles.some(({ name, global }) => name === role && !global);
    return isScoped && !(PORTAL in on) && this.root !== '' && !Object.hasOwn(on, this.root);
  }

  mayReview(on: Scope): boolean {
    return this.hasDuty('checkAccess') || this.placesLike(on).some((scope) => covers(scope, on));
  }

  /** All of a resource, or else the parts of it in which they hand out roles. */
  reviewableParts(resource: Scope): Scope[] {
    if (this.mayReview(resource)) return [resource];
    return this.placesLike(resource)
      .map((scope) => ({ ...resource, ...scope }))
      .filter((part) => covers(resource, part));
  }

  /** The roles that they can hand out somewhere within the scope. */
  grantableRoles(within: Scope, vocabulary: Vocabulary = this.policy): Role[] {
    const whole = { ...within, ...wholeOf(vocabulary) };
    const places = this.placesLike(whole).map((scope) => ({ ...scope, ...whole }));
    return vocabulary.roles.filter(({ name, global }) =>
      global
        ? Object.keys(within).length === 0 && this.mayGrant(name, {})
        : places.some((place) => this.mayGrant(name, place)),
    );
  }

  /** Of the places in which they hand out roles, the portals' for a portal's scope, and else the policy file's. */
  private placesLike(on: Scope): readonly Scope[] {
    if (!(PORTAL in on) || this.configures) return this.administered;
    return this.ownPlaces.filter((scope) => scope[PORTAL] === on[PORTAL]);
  }

  private may(permission: string | null | undefined, on: Scope): boolean {
    if (this.me.isSuperAdmin) return true;
    return !!permission && this.entitlements.some((it) => it.permissions.includes(permission) && covers(it.scope, on));
  }
}

export async function entitlementsOf(userId?: string): Promise<readonly Entitlement[]> {
  const all = await readUpTo(
    MOST_ENTITLEMENTS,
    async (page) => (await query(ENTITLEMENTS, { userId, ...page })).entitlements,
  );
  return all.items;
}

export async function loadViewer(): Promise<Viewer> {
  const [{ me, setup }, entitlements] = await Promise.all([query(SETUP, {}), entitlementsOf()]);
  if (!me) return signInAgain();
  const holdsPortalRole = entitlements.some(
    ({ scope, grant }) => PORTAL in scope && grant && !isBuiltInRole(grant.role),
  );
  const delegations = holdsPortalRole
    ? (await readUpTo(MOST_ENTITLEMENTS, async (page) => (await query(DELEGATIONS, page)).myDelegations)).items
    : [];
  const viewer = new Viewer(me, setup, entitlements, delegations);
  if (!viewer.seesGroups) {
    const groups = await readUpTo(MOST_GROUPS, async (page) => (await query(SEARCH_GROUPS, page)).groups);
    viewer.managesAGroup = groups.items.some((group) => group.manager === me.userId);
  }
  return viewer;
}

export const ViewerContext = createContext<Viewer | null>(null);

export function useViewer(): Viewer {
  const viewer = useContext(ViewerContext);
  if (!viewer) throw new Error('Pages are drawn only once the viewer is known.');
  return viewer;
}
