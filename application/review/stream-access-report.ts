import type { Moments } from '../access/moments/moments.ts';
import type { Needs } from '../use-case/needs.ts';
import { shellOnly } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { HolderLines, ReportInput } from './report-lines.ts';
import { reportOn } from './report-lines.ts';

/** The whole report, however long. */
export class StreamAccessReport implements UseCase<ReportInput, AsyncIterable<HolderLines>> {
  readonly writes = 'never';
  readonly policy = shellOnly;

  constructor(private readonly deps: Needs<'scheduler'> & { moments: Moments }) {}

  async run({ on, at }: ReportInput): Promise<AsyncIterable<HolderLines>> {
    return reportOn(await this.deps.moments.at(at), on, '', this.deps.scheduler);
  }
}
