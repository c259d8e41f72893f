import { query } from '../../api/client.ts';
import { ACCESS_REPORT } from '../../api/report.ts';
import { isoOf } from '../../parts/as-at-field.tsx';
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
  const [at, from, to] = ['at', 'from', 'to'].map((name) => isoOf(params.get(name)));
  const permission = params.get('permission') || undefined;
  const question = { on, permission, ...(from ? { from, to } : { at }) };
  const { ask, turn, isRefused } = useQuestion(
    (asked: ReportQuestion) => query(ACCESS_REPORT, { ...asked, limit: 1 }),
    ({ on, at = '', from = '', to = '', permission = '' }) => ({ ...scopeParams(on), at, from, to, permission }),
  );
  const move = (time: string | undefined): void => setParams({ at: time ?? '', from: '', to: '' });
  const key = `${scopeText(on)} ${permission}`;
  return (
    <>
      <Heading title={common.pages.report} about={report.about} />
      <div class="panel">
        <ReportForm key={key} initial={question} onAsk={ask} />
      </div>
      {!isRefused && (
        <div key={`${key} ${turn}`}>
          <UnknownValues on={on} />
          <Timeline {...question} onMove={move} />
          <ReportLines key={`${at} ${from} ${to}`} {...question} onMove={move} />
        </div>
      )}
    </>
  );
}
