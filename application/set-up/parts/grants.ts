import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import { endOf, type Grant, type RoleInScope } from '../../../domain/access/grant.ts';
import { OWNER_ROLE, PORTAL, portalScope } from '../../../domain/access/portal-roles.ts';
import { covers, type Scope } from '../../../domain/access/scope.ts';
import { scopeKey } from '../../../domain/access/scope-keys.ts';
import { isLive } from '../../../domain/collection.ts';
import { groupBy } from '../../../domain/lists.ts';
import { MAX_OWNERS } from '../../../domain/portals/portal.ts';
import { because, type Explanation } from '../../../domain/reasons/explanation.ts';
import type { SetUpPath } from '../../../domain/set-up/mistake.ts';
import { subjectKey } from '../../../domain/subject.ts';
import { fold } from '../../../domain/text.ts';
import { iso } from '../../audit/events.ts';
import type { Draft, Fields, Thing } from '../draft.ts';
import { nameOfGrant } from '../names.ts';
import type { GrantRights } from './grant-rights.ts';
import type { People } from './people.ts';
import type { PlannedPortals } from './portals.ts';
import type { WantedGrant } from './wanted-grants.ts';

type Held = Pick<Grant, 'subject'> & RoleInScope;

const keyOf = ({ subject, role, scope }: Held): string => `${subjectKey(subject)} ${role} ${scopeKey(scope)}`;

const termsOf = ({ expiresAt, reason }: Pick<Grant, 'expiresAt' | 'reason'>): Fields => ({
  expiresAt: iso(expiresAt),
  reason: reason || null,
});

export function thingOfGrant(grant: Grant, path: SetUpPath, policy: AccessPolicy, rights: GrantRights): Thing {
  const [name, holder] = [nameOfGrant(grant, policy), subjectKey(grant.subject)];
  return { kind: 'grant', id: grant.id, name, holder, path, obstacle: () => rights.obstacleTo(grant) };
}

/** Compares the grants that a file wants with those that are stored. */
export class Grants {
  /** By id, where the file has each grant that is to be made. */
  readonly paths = new Map<string, SetUpPath>();
  private readonly named = new Set<string>();

  constructor(
    private readonly draft: Draft,
    private readonly people: People,
    private readonly rights: GrantRights,
    /** As it is after the change. */
    private readonly policy: AccessPolicy,
  ) {}

  /** Deleting a resource ends the grants within it, so those of `emptied` that the file keeps are made anew. */
  async plan(all: readonly WantedGrant[], emptied: readonly Scope[]): Promise<void> {
    const { marks, deps } = this.draft;
    const wanted = await this.distinct(all);
    const held = await this.readStored(all);
    // Most of what was read is of no concern here, and a key is dear to make.
    const roles = new Set(all.map(({ role }) => role));
    const staying = held.filter(({ role, scope }) => roles.has(role) && !emptied.some((it) => covers(it, scope)));
    const byKey = new Map(await deps.scheduler.map(staying, (grant) => [keyOf(grant), grant] as const));
    const pairs = [...wanted].map(([key, it]) => ({ it, present: byKey.get(key) }));
    await marks.lookUp(
      'grant',
      pairs.flatMap(({ present }) => present?.id ?? []),
    );
    const removed = await this.draft.reviewsThatRemoved(
      pairs.flatMap(({ it, present }) => (present ? [] : it)),
      (it) => ({ ...it, kind: 'grant', name: () => nameOfGrant(it, this.policy) }),
    );
    const mine = (await deps.scheduler.map(held, (it) => marks.mine('grant', it.id) && it)).filter((it) => !!it);
    this.rights.expect([...wanted.values(), ...mine]);
    for (const { it, present } of pairs) await this.planOne(it, present, removed.get(it));
    for (const grant of mine) if (!marks.isKept('grant', grant.id)) await this.letGo(grant);
  }

  /** Every live grant that the file wants or manages, among others. A portal has far fewer than its people hold in all. */
  private async readStored(wanted: readonly WantedGrant[]): Promise<Grant[]> {
    const { marks, stored } = this.draft;
    const found = new Map<string, Grant>();
    for (const portal of new Set(wanted.flatMap(({ scope }) => scope[PORTAL] ?? []))) {
      const grants = stored.portals.has(portal) ? await stored.grantsWithin(portalScope(portal)) : [];
      for (const grant of grants) found.set(grant.id, grant);
    }
    const holders = [
      ...wanted.filter(({ scope }) => !(PORTAL in scope)).map(({ subject }) => subjectKey(subject)),
      ...marks.ofKind('grant').flatMap(({ id, holder }) => (found.has(id) ? [] : holder)),
    ];
    for (const grant of await stored.grantsHeldBy(holders)) found.set(grant.id, grant);
    return [...found.values()];
  }

  /** The owners whom others have named count too. */
  async limitOwners(): Promise<void> {
    const { outcome, stored, remarks } = this.draft;
    const going = new Set(outcome.grants.removed.map(({ id }) => id));
    const isOwner = ({ role }: Grant): boolean => role === OWNER_ROLE;
    for (const [key, added] of groupBy(outcome.grants.added.filter(isOwner), ({ scope }) => scope[PORTAL] ?? '')) {
      const present = stored.portals.has(key) ? await stored.grantsWithin(portalScope(key)) : [];
      if (added.length + present.filter((it) => isOwner(it) && !going.has(it.id)).length > MAX_OWNERS)
        remarks.mistake(this.paths.get(added.at(-1)?.id ?? '') ?? [], because('tooManyOwners', { most: MAX_OWNERS }));
    }
  }

  /** What hands have given on the portals that are managed here. */
  async noteAdded({ declared }: PlannedPortals): Promise<void> {
    const { stored, marks, remarks, outcome } = this.draft;
    const going = new Set(outcome.grants.removed.map(({ id }) => id));
    const isUnknown = ({ id }: Grant): boolean => !this.named.has(id) && !going.has(id) && !marks.mine('grant', id);
    const found: { grant: Grant; path: SetUpPath }[] = [];
    for (const { portal, path, isManaged } of declared) {
      if (!isManaged || !stored.portals.has(fold(portal.name))) continue;
      for (const grant of await stored.grantsWithin(portalScope(portal.name)))
        if (isUnknown(grant)) found.push({ grant, path });
    }
    await marks.lookUp(
      'grant',
      found.map(({ grant }) => grant.id),
    );
    for (const { grant, path } of found.filter((it) => !marks.ofOthers('grant', it.grant.id))) {
      const about = { kind: 'grant', name: nameOfGrant(grant, stored.policy), path } as const;
      remarks.drifted(about, because(grant.requestId ? 'driftRequested' : 'driftAdded'));
    }
  }

  /** The same grant twice is one, unless the two have different terms. */
  private async distinct(all: readonly WantedGrant[]): Promise<Map<string, WantedGrant>> {
    const byKey = new Map<string, WantedGrant>();
    await this.draft.deps.scheduler.map(all, (it) => {
      const key = keyOf(it);
      const first = byKey.get(key);
      if (!first?.terms) byKey.set(key, it);
      else if (it.terms && JSON.stringify(it.terms) !== JSON.stringify(first.terms))
        this.draft.remarks.mistake(it.path, because('setUpListedTwice', { name: nameOfGrant(it, this.policy) }));
    });
    return byKey;
  }

  private async planOne(
    wanted: WantedGrant,
    present: Grant | undefined,
    reviewed: Explanation | undefined,
  ): Promise<void> {
    const { draft } = this;
    const { remarks, marks, outcome, deps, caller } = draft;
    const { subject, role, scope, path, hasLeft } = wanted;
    const { terms = { expiresAt: null, reason: present?.reason ?? null } } = wanted;
    const made = present ?? { id: deps.secrets.newId(), createdAt: deps.clock.now(), createdBy: caller.userId };
    // Spreading into a literal that has further members is slow, and a file may have many grants.
    const grant: Grant = Object.assign({}, made, { subject, role, scope }, terms);
    const thing = thingOfGrant(grant, path, this.policy, this.rights);
    if (present) this.named.add(present.id);
    if (!isLive(grant, deps.clock.now()))
      return remarks.note(thing, because('setUpGrantExpired', { at: endOf(grant) }));
    const leaver = hasLeft && because('driftLeaver', { userId: subject.name });
    const heldBack = !present && (leaver || reviewed);
    if (heldBack) return draft.holdBack(thing, heldBack);
    if (leaver) remarks.drifted(thing, leaver);
    if (present?.requestId && endOf(present) > endOf(grant)) {
      if (marks.mine('grant', grant.id)) await draft.keep(thing);
      return remarks.drifted(thing, because('driftRequested'));
    }
    const verdict = await draft.settle(
      Object.assign(thing, {
        present: present ? termsOf(present) : null,
        wanted: termsOf(grant),
        // Someone who has borrowed it must not stop the run that gives it to them for longer.
        yields: Boolean(present?.requestId),
      }),
    );
    if (verdict !== 'create' && verdict !== 'update') return;
    if (present) outcome.grants.removed.push(present);
    outcome.grants.added.push(grant);
    this.paths.set(grant.id, path);
    this.people.need(subject.uid);
  }

  private async letGo(grant: Grant): Promise<void> {
    const { draft } = this;
    // A request has made it last longer, and it ends with that.
    const isRequested = Boolean(grant.requestId);
    await draft.letGo(isRequested ? 'release' : 'remove', thingOfGrant(grant, [], draft.stored.policy, this.rights));
    if (!isRequested) draft.outcome.grants.removed.push(grant);
  }
}
