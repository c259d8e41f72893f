import { query } from '../../api/client.ts';
import { ACCESS_REPORT } from '../../api/report.ts';
import { scopeText } from '../../parts/names.tsx';
import { scopeIn, scopeParams } from '../../parts/scope-fields.tsx';
import { UnknownValues } from '../../parts/unknown-values.tsx';
import { setParams, useParams } from '../../router.tsx';
import { Heading } from '../../ui/layout.tsx';
import { useQuestion } from '../../ui/use-question.ts';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { report } from '../../words/report.ts';
import type { ReportQuestion } from './report-form.tsx';
import { ReportForm } from './report-form.tsx';
import { ReportLines } from './report-lines.tsx';
import { Timeline } from './timeline.tsx';

/** The question is kept in the address, so that a report can be sent to someone as a link. */
export function ReportPage() {
  const viewer = useViewer();
  const params = useParams();
  const named = scopeIn(params);
  const on = Object.keys(named).length > 0 || viewer.mayReview({}) ? named : (viewer.ownPlaces[0] ?? {});
  const time = Date.parse(params.get('at') ?? '');
  const at = Number.isNaN(time) ? undefined : new Date(time).toISOString();
  const { ask, turn, isRefused } = useQuestion(
    (asked: ReportQuestion) => query(ACCESS_REPORT, { ...asked, limit: 1 }),
    (asked) => ({ ...scopeParams(asked.on), at: asked.at ?? '' }),
  );
  const move = (to: string | undefined): void => setParams({ at: to ?? '' });
  const key = scopeText(on);
  return (
    <>
      <Heading title={common.pages.report} about={report.about} />
      <div class="panel">
        <ReportForm key={key} initial={{ on, at }} onAsk={ask} />
      </div>
      {!isRefused && (
        <div key={`${key} ${turn}`}>
          <UnknownValues on={on} />
          <Timeline on={on} at={at} onMove={move} />
          <ReportLines key={at} on={on} at={at} onMove={move} />
        </div>
      )}
    </>
  );
}
