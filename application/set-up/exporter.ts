import type { Grant } from '../../domain/access/grant.ts';
import { AREA, ENTRY_ROLE, OWNER_ROLE, PORTAL } from '../../domain/access/portal-roles.ts';
import { scopeKey } from '../../domain/access/scope-keys.ts';
import { isLive } from '../../domain/collection.ts';
import { groupBy } from '../../domain/lists.ts';
import { findArea } from '../../domain/portals/portal.ts';
import { unlessInvalid } from '../../domain/recovery.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import type {
  DeclaredGrant,
  DeclaredGroup,
  DeclaredPortal,
  DeclaredSubject,
  Named,
  SetUp,
} from '../../domain/set-up/set-up.ts';
import type { Subject } from '../../domain/subject.ts';
import { compareText, fold } from '../../domain/text.ts';
import type { SetUpNeeds } from './needs.ts';
import { isWaiting } from './parts/accounts.ts';
import { settingsOf } from './parts/portal-settings.ts';
import { Sight } from './sight.ts';
import { Stored } from './stored.ts';

const declaredSubject = ({ kind, name }: Subject) => ({ [kind]: name }) as DeclaredSubject;

const named = <T>(entries: (readonly [string, T])[]): Named<T> =>
  Object.fromEntries(entries.sort(([a], [b]) => compareText(fold(a), fold(b))));

/** In an order that is the same on every store, so that two exports can be compared. */
const inOrder = <T>(items: readonly T[], keyOf: (item: T) => string): T[] =>
  items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ item }) => item);

const withoutEmpty = <T extends object>(all: T): Partial<T> =>
  Object.fromEntries(
    Object.entries(all).filter(([, it]) => (typeof it === 'object' ? it && Object.keys(it).length > 0 : it)),
  ) as Partial<T>;

/** Writes down what the caller may read of today's set-up. */
export class Exporter {
  private constructor(
    private readonly deps: SetUpNeeds,
    private readonly caller: Caller,
    private readonly sight: Sight,
    private readonly stored: Stored,
  ) {}

  static async export(deps: SetUpNeeds, name: string, caller: Caller): Promise<SetUp> {
    const exporter = new Exporter(deps, caller, await Sight.of(caller, deps.recordingGuard), await Stored.read(deps));
    return { name, ...withoutEmpty(await exporter.sections(name)) };
  }

  private async sections(name: string): Promise<Omit<SetUp, 'name'>> {
    const { deps, stored, sight, caller } = this;
    const held = await this.grants();
    const grants = held.filter(({ role }) => role !== OWNER_ROLE);
    const keepsPeople = sight.readsAll || (await deps.guard.hasDuty(caller, 'manageUsers'));
    const services = sight.readsAll ? await stored.all(deps.services) : [];
    const resources = sight.readsAll ? await stored.resources() : [];
    return {
      ...(keepsPeople && { accounts: await this.accounts(name), groups: await this.groups() }),
      services: named(services.map((it) => [it.name, it.description ? { description: it.description } : {}])),
      resources: inOrder(resources, (it) => it.value).map((it) => ({ scope: { [it.dimension]: it.value } })),
      portals: await this.portals(held.filter(({ role }) => role === OWNER_ROLE)),
      grants: await deps.scheduler.map(grants, (grant) => this.declaredGrant(grant)),
    };
  }

  /** Those that wait for a first sign-in, and those that a file of this name has declared. */
  private async accounts(name: string): Promise<NonNullable<SetUp['accounts']>> {
    const { managedMarks, signInMethods, superAdmins } = this.deps;
    const declared = new Set((await managedMarks.listOf(fold(name))).map(({ id }) => id));
    const all = await this.stored.accountsWhere((it) => isWaiting(it) || declared.has(it.uid));
    const accounts = all.filter(({ source, userId }) => signInMethods.source(source) && !superAdmins.lists(userId));
    return named(
      accounts.map(({ userId, source, name, email }) => [
        userId,
        { source, ...(name && { name }), ...(email && { email }) },
      ]),
    );
  }

  private async groups(): Promise<Named<DeclaredGroup>> {
    const entries: [string, DeclaredGroup][] = [];
    for (const group of await this.stored.all(this.deps.groups)) {
      const { manager } = await this.deps.subjectResolver.withCurrentManager(group);
      const members = (await this.stored.membersOf(group)).map(({ userId }) => userId);
      entries.push([group.name, { ...withoutEmpty({ members }), ...(manager && { manager: manager.name }) }]);
    }
    return named(entries);
  }

  private async portals(ownerships: readonly Grant[]): Promise<Named<DeclaredPortal>> {
    const byPortal = groupBy(ownerships, ({ scope }) => scope[PORTAL]);
    const entries: [string, DeclaredPortal][] = [];
    for (const [key, portal] of this.stored.portals) {
      if (!(await this.sight.mayReadPortal(key))) continue;
      const owners = (byPortal.get(key) ?? []).map(({ subject }) => declaredSubject(subject));
      const policy = this.stored.policies.get(key)?.definition;
      const settings = { ...settingsOf(portal), ...withoutEmpty({ owners }) };
      // With no setting at all, the file would only mention the portal, and `adopt` would pass it over.
      const stated = Object.keys(settings).length > 0 ? settings : { title: portal.title };
      entries.push([portal.name, { ...stated, ...(policy && { policy }) }]);
    }
    return named(entries);
  }

  /** Without those that were requested, which end by themselves, and those that no file could name. */
  private async grants(): Promise<Grant[]> {
    const { deps, stored } = this;
    const now = deps.clock.now();
    const all = this.sight.readsAll ? await stored.all(deps.grants, (it) => isLive(it, now)) : await this.inSight();
    const lasting = await deps.scheduler.map(all, (it) => (!it.requestId && this.canBeNamed(it) ? [it] : []));
    const keyOf = ({ subject, role, scope }: Grant): string =>
      `${scopeKey(scope)} ${stored.policy.roleName(role)} ${subject.kind} ${fold(subject.name)}`;
    return inOrder(lasting.flat(), keyOf);
  }

  /** Whoever may see who holds what in a scope has a grant there. */
  private async inSight(): Promise<Grant[]> {
    const { stored, sight, caller } = this;
    const own = await stored.grantsHeldBy(caller.subjectKeys);
    const scopes = [...own.map(({ scope }) => scope), ...(caller.narrowing ? [caller.narrowing.scope] : [])];
    const byId = new Map<string, Grant>();
    for (const scope of scopes) {
      if (!(await sight.mayRead(scope))) continue;
      for (const grant of await stored.grantsWithin(scope))
        if (await sight.mayRead(grant.scope)) byId.set(grant.id, grant);
    }
    return [...byId.values()];
  }

  private canBeNamed(grant: Grant): boolean {
    const { policy, portals } = this.stored;
    const { [PORTAL]: name, [AREA]: area } = grant.scope;
    if (policy.isInert(grant)) return false;
    if (name === undefined) {
      const read = () => scopeKey(policy.grantScope(grant.role, grant.scope));
      return unlessInvalid(read, () => null) === scopeKey(grant.scope);
    }
    const portal = portals.get(name);
    return portal !== undefined && (area === undefined || findArea(portal, area) !== undefined);
  }

  private declaredGrant({ subject, role, scope, expiresAt, reason }: Grant): DeclaredGrant {
    const { [PORTAL]: name, [AREA]: area, ...on } = scope;
    const portal = name === undefined ? undefined : this.stored.portals.get(name);
    return {
      to: declaredSubject(subject),
      ...(portal && { portal: portal.name }),
      ...(portal && area !== undefined && { area: findArea(portal, area)?.name ?? area }),
      ...(role !== ENTRY_ROLE && { role: this.stored.policy.roleName(role) }),
      ...withoutEmpty({ on }),
      ...(expiresAt !== null && { expiresAt: new Date(expiresAt).toISOString() }),
      ...(reason && { reason }),
    };
  }
}
