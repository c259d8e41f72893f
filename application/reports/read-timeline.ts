import type { Grant } from '../../domain/access/grant.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import { isLive } from '../../domain/collection.ts';
import { checkPage, type Page, slicePage } from '../../domain/paging.ts';
import { reachesInto } from '../access/holdings.ts';
import { MAX_OVERLAPPING } from '../access/moments/moment.ts';
import { tagsNear } from '../access/moments/past-grants.ts';
import { StoredGrants } from '../access/moments/present.ts';
import { canReviewScope } from '../access/policies.ts';
import type { Version } from '../history/spans.ts';
import { inOrderOfTime } from '../history/states.ts';
import type { Needs } from '../needs.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { MembershipSpan, MembershipSpans } from './membership-spans.ts';
import type { PeriodGrants } from './period-grants.ts';
import type { Period, Periods } from './periods.ts';
import type { Topic } from './selection.ts';

interface Input extends Topic {
  /** It is moved forward to where history, or the app or portal, begins. */
  readonly from: number;
  readonly limit: number;
}

/** The life of one grant. */
export interface GrantSpan {
  /** As it last stood. */
  readonly grant: Grant;
  /** When it was revoked or ran out. Null while it is live. */
  readonly endedAt: number | null;
}

export interface Timeline extends Page<GrantSpan> {
  readonly from: number;
  readonly to: number;
  /** Of the groups that held those grants. They are read only if they are asked for. */
  memberships(): Promise<Page<MembershipSpan>>;
}

const changedAt = ({ grant, endedAt }: GrantSpan): number => endedAt ?? grant.createdAt;

const lifeOf = ({ grant, endedAt }: GrantSpan): Version<Grant> => ({
  from: grant.createdAt,
  until: endedAt ?? Infinity,
  value: grant,
});

interface Deps extends Needs<'policyFinder' | 'grants' | 'history' | 'clock' | 'historyCoverage' | 'resourceDates'> {
  periods: Periods;
  periodGrants: PeriodGrants;
  membershipSpans: MembershipSpans;
}

/** The grants that reached into a scope at any time since, those that began or ended last first. */
export class ReadTimeline implements UseCase<Input, Timeline> {
  readonly writes = 'never';
  readonly policy = canReviewScope;

  constructor(private readonly deps: Deps) {}

  async run(input: Input): Promise<Timeline> {
    const page = checkPage({ offset: 0, limit: input.limit });
    const { policyFinder, periods, membershipSpans } = this.deps;
    const beginnings = [
      input.from,
      await this.deps.historyCoverage.earliest(),
      await this.deps.resourceDates.sameSince(await policyFinder.looseScope(input.on)),
    ];
    const to = this.deps.clock.now();
    const from = Math.min(to, Math.max(...beginnings));
    const period = await periods.open({ from, to }, input);
    const spans = await this.grantSpans(period, to);
    const shown = spans && input.permission !== undefined ? await this.thatCounted(period, spans) : spans;
    const held = (shown ?? []).map((span) => ({ ...lifeOf(span), subject: span.grant.subject }));
    const memberships = (): Promise<Page<MembershipSpan>> => membershipSpans.of(period, held, page);
    if (!shown) return { from, to, items: [], hasMore: true, memberships };
    const latestFirst = shown.sort((a, b) => changedAt(b) - changedAt(a));
    return { from, to, ...slicePage(latestFirst, page), memberships };
  }

  /** Null if there are too many. */
  private async grantSpans({ from, terms }: Period, to: number): Promise<GrantSpan[] | null> {
    // As the last policy that could read it did, since a portal's may have lost one of its values.
    const [policy, on] = [this.deps.policyFinder.base, terms.at(-1)?.value.selection.on ?? {}];
    const resource = policy.resourceOf(on);
    const present = await new StoredGrants(this.deps.grants, policy, { now: () => from }).near(on);
    const states = present && (await this.deps.history.list(tagsNear(on, policy), from, MAX_OVERLAPPING));
    if (!present || !states || states.hasMore) return null;
    const spans = new Map<string, GrantSpan>();
    for (const { data, until } of states.items.toSorted(inOrderOfTime)) {
      const grant: Grant = JSON.parse(data);
      spans.set(grant.id, { grant, endedAt: until });
    }
    for (const grant of present) spans.set(grant.id, { grant, endedAt: isLive(grant, to) ? null : grant.expiresAt });
    // A portal's grants end when its policy loses their role or value, so they counted for as long as they lasted.
    const counts = (grant: Grant): boolean =>
      isPortalRole(grant.role) || (!policy.isInert(grant) && !(resource && policy.findRole(grant.role)?.global));
    return [...spans.values()].filter(({ grant }) => reachesInto(grant, on) && counts(grant));
  }

  /** Those whose role gave the permission at some time while they lasted. */
  private async thatCounted(period: Period, spans: readonly GrantSpan[]): Promise<GrantSpan[]> {
    const lives = spans.map((span) => [lifeOf(span)]);
    const ids = new Set((await this.deps.periodGrants.stintsOf(period, lives)).map(({ value }) => value.grant.id));
    return spans.filter(({ grant }) => ids.has(grant.id));
  }
}
