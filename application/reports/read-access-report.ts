import { checkPage } from '../../domain/paging.ts';
import { canReviewScopeAt } from '../access/policies.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { AccessReports, ReportTime } from './access-reports.ts';
import type { DraftLine, ReportLine } from './report-lines.ts';
import type { Topic } from './selection.ts';

interface Input extends Topic, ReportTime {
  /** The `next` of the page before. */
  readonly after?: string | undefined;
  /** How many people. */
  readonly limit: number;
}

export interface ReportPage {
  readonly lines: readonly ReportLine[];
  /** Null on the last page. */
  readonly next: string | null;
  /** These two are null for a report on one instant. */
  readonly from: number | null;
  readonly to: number | null;
}

/** A page ends with the person who takes it past this. */
const ENOUGH_LINES = 2000;

export class ReadAccessReport implements UseCase<Input, ReportPage> {
  readonly writes = 'never';
  readonly policy: PermissionPolicy<Input>;

  constructor(private readonly deps: Needs<'resourceDates' | 'guard'> & { accessReports: AccessReports }) {
    const mayLookBack = canReviewScopeAt(deps.resourceDates);
    this.policy = ({ on, at, from }, call, guard) => mayLookBack({ on, at: from ?? at }, call, guard);
  }

  async run({ after = '', limit, ...question }: Input, call: Call): Promise<ReportPage> {
    checkPage({ offset: 0, limit });
    const { period, holders, complete } = await this.deps.accessReports.open(question, after);
    const drafts: DraftLine[] = [];
    let [people, last, hasMore] = [0, after, false];
    for await (const holder of holders) {
      hasMore = people >= limit || (people > 0 && drafts.length >= ENOUGH_LINES);
      if (hasMore) break;
      for (const line of holder.lines) drafts.push(line);
      if (holder.key !== null) [people, last] = [people + 1, holder.key];
    }
    // They tell where to attack, so only those who can see them elsewhere do: on a person's page, or in the audit log.
    const withSignIns = await this.deps.guard.hasDuty(callerOf(call), 'manageUsers', 'audit');
    const lines = await complete(drafts, { withSignIns });
    return { lines, next: hasMore ? last : null, from: period?.from ?? null, to: period?.to ?? null };
  }
}
