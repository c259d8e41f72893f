import { endOf, type Grant } from '../../domain/access/grant.ts';
import { isPortalRole, portalOfRole } from '../../domain/access/role-ids.ts';
import type { EarlierState } from '../../domain/history/earlier-state.ts';
import { holderTag } from '../../domain/history/tags.ts';
import { groupBy } from '../../domain/lists.ts';
import { subjectKey } from '../../domain/subject.ts';
import { reachesInto } from '../access/holdings.ts';
import { tagsNear } from '../access/moments/past-grants.ts';
import { StoredGrants } from '../access/moments/present.ts';
import { extend, type Version, versionsOfEach, within } from '../history/spans.ts';
import type { Needs } from '../needs.ts';
import { MAX_JUDGED, nullIfTooBusy, statesSince, tooBusy } from './period-limits.ts';
import { knowing, type Period, type Periods, type Terms } from './periods.ts';
import { type Allowance, allowanceOf } from './report-lines.ts';

type Granted = Allowance & { readonly grant: Grant };

/** A time in which a grant counted for the topic, and its terms and its role stayed the same. */
export type GrantStint = Version<Granted>;

export type StintsBySubject = ReadonlyMap<string, readonly GrantStint[]>;

const shownOf = ({ grant, permissions, ifOwner }: Granted): string =>
  JSON.stringify([grant.role, grant.expiresAt, grant.reason, grant.renewedBy, grant.requestId, permissions, ifOwner]);

const isSame = (a: Granted, b: Granted): boolean => shownOf(a) === shownOf(b);

const distinct = <T>(items: readonly T[], keyOf: (item: T) => unknown): T[] => [
  ...new Map(items.map((it) => [JSON.stringify(keyOf(it)), it])).values(),
];

/** Finds when each grant counted during a period. */
export class PeriodGrants {
  constructor(private readonly deps: Needs<'grants' | 'history' | 'scheduler'> & { periods: Periods }) {}

  /** All that count. Null if they can not be read at once, or the topic reaches across apps. */
  async near(period: Period): Promise<StintsBySubject | null> {
    // A policy file with other dimensions looks in other places.
    const readings = distinct(
      period.terms.map(({ value: { policy, selection } }) => ({ policy, on: selection.on })),
      ({ policy, on }) => [policy.resourceOf(on), policy.definition.dimensions.map(({ name }) => name)],
    );
    const present = new Map<string, Grant>();
    for (const { policy, on } of readings) {
      const stored = new StoredGrants(this.deps.grants, policy, { now: () => period.from });
      const grants = policy.resourceOf(on) && (await stored.near(on));
      if (!grants) return null;
      for (const grant of grants) present.set(grant.id, grant);
    }
    const tags = [...new Set(readings.flatMap(({ policy, on }) => tagsNear(on, policy)))];
    return statesSince(this.deps.history, tags, period.from)
      .then((states) => this.bySubject(period, [...present.values()], states))
      .catch(nullIfTooBusy);
  }

  async heldBy(period: Period, subjectKeys: readonly string[]): Promise<StintsBySubject> {
    const present = await this.deps.grants.findHeldBy(subjectKeys, period.from);
    return this.bySubject(
      period,
      present,
      await statesSince(this.deps.history, subjectKeys.map(holderTag), period.from),
    );
  }

  /** Takes the versions of each grant, in order. */
  async stintsOf(period: Period, all: readonly (readonly Version<Grant>[])[]): Promise<GrantStint[]> {
    const scopes = distinct(period.terms, ({ value }) => value.selection.on).map(({ value }) => value.selection.on);
    const near = all.filter(([first]) => first && scopes.some((on) => reachesInto(first.value, on)));
    const termsOf = await this.termsFor(period, near.flat());
    let judged = 0;
    const stintsOfEach = await this.deps.scheduler.map(near, (versions) => {
      const stints: GrantStint[] = [];
      for (const { from, until, value: grant } of versions) {
        for (const { value, ...span } of within(termsOf(grant), { from, until: Math.min(until, endOf(grant)) })) {
          if (++judged > MAX_JUDGED) throw tooBusy();
          const { policy, selection } = value;
          if (reachesInto(grant, selection.on) && !policy.isInert(grant) && selection.isWanted(grant, policy))
            extend(stints, { ...span, value: allowanceOf(grant, policy) }, isSame);
        }
      }
      return stints;
    });
    return stintsOfEach.flat();
  }

  private async bySubject(
    period: Period,
    present: readonly Grant[],
    states: readonly EarlierState[],
  ): Promise<StintsBySubject> {
    const versions = versionsOfEach(period, present, states, ({ id }) => id);
    return groupBy(await this.stintsOf(period, versions), ({ value }) => subjectKey(value.grant.subject));
  }

  /** A report on everything meets the roles of portals that the period's own terms do not know. */
  private async termsFor(
    period: Period,
    grants: readonly Version<Grant>[],
  ): Promise<(grant: Grant) => readonly Version<Terms>[]> {
    const roles = period.portal === null ? grants.map(({ value }) => value.role).filter(isPortalRole) : [];
    const policies = await this.deps.periods.policiesDuring(period, [...new Set(roles.map(portalOfRole))]);
    if (policies.size * period.terms.length > MAX_JUDGED) throw tooBusy();
    const terms = new Map([...policies].map(([portal, versions]) => [portal, knowing(period.terms, portal, versions)]));
    return ({ role }) => (isPortalRole(role) && terms.get(portalOfRole(role))) || period.terms;
  }
}
