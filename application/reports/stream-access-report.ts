import { PORTAL } from '../../domain/access/portal-roles.ts';
import type { Moments } from '../access/moments/moments.ts';
import type { ResourceDates } from '../access/resource-dates.ts';
import type { Needs } from '../needs.ts';
import { shellOnly } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { type HolderLines, type ReportInput, reportOn } from './report-lines.ts';

interface Input extends Pick<ReportInput, 'at'> {
  /** A value of the policy's first dimension. */
  readonly app?: string | undefined;
  readonly portal?: string | undefined;
}

interface Report {
  readonly lines: AsyncIterable<HolderLines>;
  /** It is about an app or a portal that is not registered now. */
  readonly isUnregistered: boolean;
}

/** The whole report, however long. */
export class StreamAccessReport implements UseCase<Input, Report> {
  readonly writes = 'never';
  readonly policy = shellOnly;

  constructor(
    private readonly deps: Needs<'scheduler' | 'accessPolicy'> & { moments: Moments; resourceDates: ResourceDates },
  ) {}

  async run({ app, portal, at }: Input): Promise<Report> {
    const { moments, scheduler, accessPolicy, resourceDates } = this.deps;
    const name = portal ?? app;
    const on = name === undefined ? {} : { [portal === undefined ? accessPolicy.rootDimension : PORTAL]: name };
    const lines = await reportOn(await moments.at(at), on, '', scheduler);
    return {
      lines,
      isUnregistered: name !== undefined && (await resourceDates.createdAt(accessPolicy.scope(on))) === null,
    };
  }
}
