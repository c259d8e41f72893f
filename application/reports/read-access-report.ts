import { checkPage } from '../../domain/paging.ts';
import { canReviewScopeAt } from '../access/policies.ts';
import type { Needs } from '../needs.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import { type ReportInput, type ReportLine, reportOn } from './report-lines.ts';

interface Input extends ReportInput {
  /** The `next` of the page before. */
  readonly after?: string | undefined;
  /** How many people. */
  readonly limit: number;
}

export interface ReportPage {
  readonly lines: readonly ReportLine[];
  /** Null on the last page. */
  readonly next: string | null;
}

/** A page ends with the person who takes it past this. */
const ENOUGH_LINES = 2000;

export class ReadAccessReport implements UseCase<Input, ReportPage> {
  readonly writes = 'never';
  readonly policy: PermissionPolicy<Input>;

  constructor(private readonly deps: Needs<'scheduler' | 'moments' | 'resourceDates'>) {
    this.policy = canReviewScopeAt(deps.resourceDates);
  }

  async run({ on, at, after = '', limit }: Input): Promise<ReportPage> {
    checkPage({ offset: 0, limit });
    const lines: ReportLine[] = [];
    let [people, last] = [0, after];
    for await (const holder of await reportOn(await this.deps.moments.at(at), on, after, this.deps.scheduler)) {
      if (people >= limit || (people > 0 && lines.length >= ENOUGH_LINES)) return { lines, next: last };
      for (const line of holder.lines) lines.push(line);
      if (holder.key !== null) [people, last] = [people + 1, holder.key];
    }
    return { lines, next: null };
  }
}
