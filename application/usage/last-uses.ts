import type { Grant } from '../../domain/access/grant.ts';
import { AREA, ENTRY_ROLE, isToldRole, PORTAL } from '../../domain/access/portal-roles.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import { batchesOf, groupBy } from '../../domain/lists.ts';
import { isClient } from '../../domain/portals/client.ts';
import { asToldTo } from '../../domain/portals/group-filter.ts';
import { MAIN_AREA, MAX_PORTALS, type Portal } from '../../domain/portals/portal.ts';
import { type Subject, subjectKey } from '../../domain/subject.ts';
import { fold } from '../../domain/text.ts';
import { isApolloBookmark } from '../../domain/transfer/apollo-actor.ts';
import { type Blindness, endOfDay, type LastUse, lastUseFrom } from '../../domain/usage/last-use.ts';
import {
  ANYONE,
  BEGINNING,
  ENTERING,
  NAMING_GROUPS,
  SUPER_ADMIN,
  USES_KEPT_MS,
  useId,
} from '../../domain/usage/use-record.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { UseRecorder } from './use-recorder.ts';

/** As it is stored: a portal's role goes by its id. */
export type UsedGrant = Pick<Grant, 'id' | 'role' | 'scope'> & { readonly subject: Pick<Subject, 'kind' | 'uid'> };

export type Access =
  /** The latest use of any of these. A group's grant is used when any member uses it. */
  | { readonly grants: readonly UsedGrant[] }
  /** A membership is used when the member uses a grant of the group, even one that has ended since. */
  | { readonly group: Subject; readonly memberUid: string }
  /** The authority of the super admin whose account has this `uid`. */
  | { readonly superAdminUid: string };

/** By a group's key: why a use of one of its grants may go unseen, and whether some portal is told of its name. */
export type KnownGroups = Map<string, { readonly blindness: Blindness | null; readonly isTold: boolean }>;

const SAVE_WAIT_MS = 2000;
/** Gatehouse alone asks for these, whereas Apollo knows the one for registering an app. */
const OWN_DUTIES = ['manageUsers', 'checkAccess', 'audit', 'configure'] as const;

const ofPerson = (what: string, uid: string): string => useId(what, subjectKey({ kind: 'user', uid }));

function idsOf(access: Access): string[] {
  if ('superAdminUid' in access) return [ofPerson(SUPER_ADMIN, access.superAdminUid)];
  if ('group' in access) return [ofPerson(subjectKey(access.group), access.memberUid)];
  return access.grants.map(({ id, subject }) => useId(id, subject.kind === 'group' ? ANYONE : subjectKey(subject)));
}

const grantsOf = (access: Access): readonly UsedGrant[] => ('grants' in access ? access.grants : []);

/** A sign-in takes entry to `main`, and the other areas are only listed in a claim. */
const isEntryToPart = ({ role, scope }: UsedGrant): boolean =>
  role === ENTRY_ROLE && (scope[AREA] ?? MAIN_AREA) !== MAIN_AREA;

interface Deps extends CoreNeeds<'uses' | 'grants' | 'bookmarks' | 'portals' | 'accessPolicy' | 'clock' | 'scheduler'> {
  useRecorder: UseRecorder;
  ownDecidingPort: string | null;
}

/**
 * Says when access was last used. A decision counts for every grant that would have allowed it, so taking away all that
 * is unused would have changed no decision. Other instances' uses show within a minute.
 */
export class LastUses {
  constructor(private readonly deps: Deps) {}

  /**
   * One answer for each, in order. Each call has a few reads of its own, so ask for a page or a thousand at a time.
   * Whoever asks about the same groups again and again may keep `groups`.
   */
  async of(accesses: readonly Access[], groups: KnownGroups = new Map()): Promise<LastUse[]> {
    if (accesses.length === 0) return [];
    const { useRecorder, clock, scheduler } = this.deps;
    // A store that takes no writes can still answer.
    await scheduler.waitAtMost(
      SAVE_WAIT_MS,
      useRecorder.save().catch(() => {}),
    );
    const ids = await scheduler.map(accesses, idsOf);
    const memberships = accesses.filter((access) => 'group' in access);
    await this.learnOf(
      memberships.map(({ group }) => group),
      groups,
    );
    const entries = memberships.flatMap(({ memberUid }) =>
      [ENTERING, NAMING_GROUPS].map((it) => ofPerson(it, memberUid)),
    );
    const times = await this.timesOf([BEGINNING, ...new Set([...ids.flat(), ...entries])]);
    const blindnessTo = await this.blindness([...new Set(accesses.flatMap(grantsOf))]);
    const blindnessOf = (access: Access, usedAt: number): Blindness | null => {
      if ('grants' in access) return access.grants.map(blindnessTo).find(Boolean) ?? null;
      if ('superAdminUid' in access) return this.isDecidedByProgram ? 'program' : null;
      const { blindness = null, isTold = false } = groups.get(subjectKey(access.group)) ?? {};
      // A portal that they have entered since may go by the group's name.
      const isSince = (what: string): boolean => (times.get(ofPerson(what, access.memberUid)) ?? 0) >= endOfDay(usedAt);
      return blindness ?? ((isTold && isSince(ENTERING)) || isSince(NAMING_GROUPS) ? 'told' : null);
    };
    const now = clock.now();
    const recordedSince = Math.max(times.get(BEGINNING) ?? now, now - USES_KEPT_MS);
    return scheduler.map(accesses, (access, i) => {
      const latest = (ids[i] ?? []).reduce((most, id) => Math.max(most, times.get(id) ?? 0), 0);
      return lastUseFrom({ at: latest || null, blindness: blindnessOf(access, latest), recordedSince }, now);
    });
  }

  private async learnOf(groups: readonly Subject[], known: KnownGroups): Promise<void> {
    const names = new Map(groups.map((it) => [subjectKey(it), it.name] as const).filter(([key]) => !known.has(key)));
    if (names.size === 0) return;
    const { grants, portals, clock, scheduler } = this.deps;
    const held = await grants.findHeldBy([...names.keys()], clock.now());
    const [blindnessTo, byGroup] = [await this.blindness(held), groupBy(held, ({ subject }) => subjectKey(subject))];
    const told = (await portals.search('', { offset: 0, limit: MAX_PORTALS })).items.filter(
      ({ url, client }) => url || isClient(client),
    );
    await scheduler.map([...names], ([key, name]) =>
      known.set(key, {
        blindness: byGroup.get(key)?.map(blindnessTo).find(Boolean) ?? null,
        isTold: told.some((portal) => asToldTo(portal, { groups: [name] }).groups.length > 0),
      }),
    );
  }

  private get isDecidedByProgram(): boolean {
    return this.deps.ownDecidingPort === 'PermissionValidator';
  }

  private async timesOf(ids: readonly string[]): Promise<Map<string, number>> {
    const times = new Map<string, number>();
    for (const batch of batchesOf(ids)) {
      for (const [id, at] of await this.deps.uses.timesOf(batch)) times.set(id, at);
      await this.deps.scheduler.pauseIfDue();
    }
    return times;
  }

  private async blindness(grants: readonly UsedGrant[]): Promise<(grant: UsedGrant) => Blindness | null> {
    const portals = await this.portalsOf(grants.filter((grant) => isToldRole(grant) || isEntryToPart(grant)));
    const hasApollo = grants.some((grant) => this.mayBeApollos(grant)) && (await this.hasApollo());
    return (grant) => {
      if (this.isDecidedByProgram && !isPortalRole(grant.role)) return 'program';
      if (hasApollo && this.mayBeApollos(grant)) return 'apollo';
      const portal = portals.get(grant.scope[PORTAL] ?? '');
      if (!portal) return null;
      const isTold = isClient(portal.client)
        ? isToldRole(grant) || isEntryToPart(grant)
        : portal.url && isToldRole(grant);
      return isTold ? 'told' : null;
    };
  }

  private async portalsOf(grants: readonly UsedGrant[]): Promise<Map<string, Portal>> {
    const names = [...new Set(grants.flatMap(({ scope }) => scope[PORTAL] ?? []))];
    const found = names.length > 0 ? await this.deps.portals.findByNames(names) : [];
    return new Map(found.map((portal) => [fold(portal.name), portal]));
  }

  private mayBeApollos({ role, scope }: UsedGrant): boolean {
    if (PORTAL in scope) return false;
    const { accessPolicy } = this.deps;
    const isOwn = (permission: string) => OWN_DUTIES.some((duty) => accessPolicy.permissionFor(duty) === permission);
    return !(accessPolicy.findRole(role)?.permissions.every(isOwn) ?? true);
  }

  /** Whether some Apollo has been imported or synced. */
  private async hasApollo(): Promise<boolean> {
    for await (const batch of this.deps.bookmarks.scan()) if (batch.some(isApolloBookmark)) return true;
    return false;
  }
}
