import { PORTAL } from '../../domain/access/portal-roles.ts';
import { OperatorError } from '../../domain/operator-error.ts';
import { quote } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';
import { shellOnly } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { AccessReports, OpenReport, ReportTime } from './access-reports.ts';
import type { DraftLine, ReportLine } from './report-lines.ts';
import type { Topic } from './selection.ts';

interface Input extends ReportTime, Pick<Topic, 'permission'> {
  /** A value of the policy's first dimension. */
  readonly app?: string | undefined;
  readonly portal?: string | undefined;
  /** Further attributes of the scope. */
  readonly on?: Readonly<Record<string, string>> | undefined;
}

export interface StreamedReport {
  readonly batches: AsyncIterable<readonly ReportLine[]>;
  /** The end of the period. Null for a report on one instant. */
  readonly to: number | null;
  /** It is about an app or a portal that is not registered now. */
  readonly isUnregistered: boolean;
}

const LINES_AT_ONCE = 500;

async function* batchesIn({ holders, complete }: OpenReport): AsyncIterable<readonly ReportLine[]> {
  let drafts: DraftLine[] = [];
  for await (const { lines } of holders) {
    for (const line of lines) drafts.push(line);
    if (drafts.length < LINES_AT_ONCE) continue;
    yield await complete(drafts, { withSignIns: true });
    drafts = [];
  }
  yield await complete(drafts, { withSignIns: true });
}

/** The whole report, however long. */
export class StreamAccessReport implements UseCase<Input, StreamedReport> {
  readonly writes = 'never';
  readonly policy = shellOnly;

  constructor(private readonly deps: Needs<'accessPolicy' | 'resourceDates'> & { accessReports: AccessReports }) {}

  async run({ app, portal, on, ...question }: Input): Promise<StreamedReport> {
    const { accessReports, accessPolicy, resourceDates } = this.deps;
    const name = portal ?? app;
    const resource = name === undefined ? {} : { [portal === undefined ? accessPolicy.rootDimension : PORTAL]: name };
    const twice = Object.keys(resource).find((dimension) => on && Object.hasOwn(on, dimension));
    if (twice !== undefined) throw new OperatorError(`The scope names ${quote(twice)} twice.`);
    const report = await accessReports.open({ ...question, on: { ...on, ...resource } });
    return {
      batches: batchesIn(report),
      to: report.period?.to ?? null,
      isUnregistered: name !== undefined && (await resourceDates.createdAt(accessPolicy.scope(resource))) === null,
    };
  }
}
