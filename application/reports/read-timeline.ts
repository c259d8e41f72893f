import type { Grant } from '../../domain/access/grant.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import { isLive } from '../../domain/collection.ts';
import { checkPage, type Page, slicePage } from '../../domain/paging.ts';
import { reachesInto } from '../access/holdings.ts';
import { MAX_OVERLAPPING } from '../access/moments/moment.ts';
import { tagsNear } from '../access/moments/past-grants.ts';
import { StoredGrants } from '../access/moments/present.ts';
import { canReviewScope } from '../access/policies.ts';
import { inOrderOfTime } from '../history/states.ts';
import type { Needs } from '../needs.ts';
import type { UseCase } from '../use-case/use-case.ts';

interface Input {
  readonly on: unknown;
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
}

const changedAt = ({ grant, endedAt }: GrantSpan): number => endedAt ?? grant.createdAt;

type Deps = Needs<'policyFinder' | 'grants' | 'history' | 'clock' | 'historyCoverage' | 'resourceDates'>;

/** The grants that reached into a scope at any time since, those that began or ended last first. */
export class ReadTimeline implements UseCase<Input, Timeline> {
  readonly writes = 'never';
  readonly policy = canReviewScope;

  constructor(private readonly deps: Deps) {}

  async run(input: Input): Promise<Timeline> {
    const page = checkPage({ offset: 0, limit: input.limit });
    const { policyFinder } = this.deps;
    const [policy, on] = [policyFinder.base, await policyFinder.scope(input.on)];
    const resource = policy.resourceOf(on);
    const beginnings = [
      input.from,
      await this.deps.historyCoverage.earliest(),
      await this.deps.resourceDates.sameSince(on),
    ];
    const to = this.deps.clock.now();
    const from = Math.min(to, Math.max(...beginnings));
    const present = await new StoredGrants(this.deps.grants, policy, { now: () => from }).near(on);
    const states = present && (await this.deps.history.list(tagsNear(on, policy), from, MAX_OVERLAPPING));
    if (!present || !states || states.hasMore) return { from, to, items: [], hasMore: true };
    const spans = new Map<string, GrantSpan>();
    for (const { data, until } of states.items.toSorted(inOrderOfTime)) {
      const grant: Grant = JSON.parse(data);
      spans.set(grant.id, { grant, endedAt: until });
    }
    for (const grant of present) spans.set(grant.id, { grant, endedAt: isLive(grant, to) ? null : grant.expiresAt });
    // A portal's grants end when its policy loses their role or value, so they counted for as long as they lasted.
    const counts = (grant: Grant): boolean =>
      isPortalRole(grant.role) || (!policy.isInert(grant) && !(resource && policy.findRole(grant.role)?.global));
    const shown = [...spans.values()].filter(({ grant }) => reachesInto(grant, on) && counts(grant));
    return {
      from,
      to,
      ...slicePage(
        shown.sort((a, b) => changedAt(b) - changedAt(a)),
        page,
      ),
    };
  }
}
