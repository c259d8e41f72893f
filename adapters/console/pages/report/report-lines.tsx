import { useState } from 'preact/hooks';
import { toCsv } from '../../../system/csv.ts';
import { REPORT_COLUMNS, reportCells } from '../../../transfer/report-columns.ts';
import { query } from '../../api/client.ts';
import type { Page } from '../../api/paging.ts';
import { LARGEST_PAGE } from '../../api/paging.ts';
import type { ReportLine, ReportPage } from '../../api/report.ts';
import { ACCESS_REPORT } from '../../api/report.ts';
import { useLoad } from '../../api/use-load.ts';
import { ExportButton } from '../../parts/export-button.tsx';
import { Giver, HolderName, Origin, ScopeChips } from '../../parts/names.tsx';
import { Button } from '../../ui/button.tsx';
import { download } from '../../ui/download.ts';
import { Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { exactTime, relativeTime, Time } from '../../ui/time.tsx';
import { toast } from '../../ui/toast.tsx';
import { access } from '../../words/access.ts';
import { common } from '../../words/common.ts';
import { report } from '../../words/report.ts';
import type { ReportQuestion } from './report-form.tsx';

const PEOPLE_AT_ONCE = 25;
const MOST_EXPORTED = 200_000;

async function readPages(
  question: ReportQuestion,
  limit: number,
  isEnough: (lines: number, pages: number) => boolean,
): Promise<Page<ReportLine> & Pick<ReportPage, 'to'>> {
  const items: ReportLine[] = [];
  // The first page says where a period that runs until now ends.
  let to = question.to ?? null;
  for (let after: string | null = null, pages = 1; ; pages++) {
    const page: ReportPage = (await query(ACCESS_REPORT, { ...question, to, after, limit })).accessReport;
    items.push(...page.lines);
    [after, to] = [page.next, page.to];
    if (after === null || isEnough(items.length, pages)) return { items, to, hasMore: after !== null };
  }
}

async function exportReport(question: ReportQuestion, onProgress: (count: number) => void): Promise<void> {
  const { items, to, hasMore } = await readPages(question, LARGEST_PAGE, (lines) => {
    onProgress(lines);
    return lines > MOST_EXPORTED;
  });
  onProgress(items.length);
  // A part could be taken for the whole.
  if (hasMore) throw new Error(report.tooLong);
  const times = question.from && to ? [question.from, to] : [question.at ?? new Date().toISOString()];
  download(
    `gatehouse-access-${times.map((it) => `${it.slice(0, 19).replaceAll(':', '')}Z`).join('-')}.csv`,
    'text/csv;charset=utf-8',
    toCsv([REPORT_COLUMNS, ...items.map((line) => reportCells(line, to))]),
  );
  toast(report.exported(items.length));
}

/** Within a period, a name may have gone to someone else. */
const isSameHolder = (a: ReportLine, b: ReportLine | undefined): boolean =>
  a.holder === b?.holder && a.name === b.name && a.email === b.email && !a.signIn === !b.signIn;

function Holder({ email, source, signIn, ...holder }: ReportLine) {
  return (
    <>
      <HolderName {...holder} />
      <small class="detail">
        <bdi>{[email, source].filter(Boolean).join(' · ')}</bdi>
      </small>
      {signIn && (
        <small class="detail">{report.lastSignIn(signIn.lastSignInAt && relativeTime(signIn.lastSignInAt))}</small>
      )}
      {signIn?.hasSecondFactor != null && <small class="detail">{report.secondFactor(signIn.hasSecondFactor)}</small>}
    </>
  );
}

export function ReportLines({ onMove, ...question }: ReportQuestion & { onMove(at: undefined): void }) {
  const { at, from, to } = question;
  const [pages, setPages] = useState(1);
  const loading = useLoad(() => readPages(question, PEOPLE_AT_ONCE, (_, read) => read >= pages), [question, pages]);
  const title = from
    ? report.accessDuring(exactTime(from), to && exactTime(to))
    : at
      ? report.accessAt(exactTime(at))
      : report.accessNow;
  const actions = (
    <>
      {(at || from) && <Button onClick={() => onMove(undefined)}>{report.backToNow}</Button>}
      <ExportButton run={(onProgress) => exportReport(question, onProgress)} />
    </>
  );
  return (
    <Section title={title} actions={actions}>
      <Loaded from={loading}>
        {({ items, to: end, hasMore }) => (
          <div class="report">
            <Table
              label={title}
              rows={items.map((line, i) => ({ ...line, i, isFirst: !isSameHolder(line, items[i - 1]) }))}
              keyOf={({ i }) => `${i}`}
              empty={access.nobody}
              columns={[
                [
                  access.who,
                  (line) => (line.isFirst ? <Holder {...line} /> : <span class="unseen">{line.holder}</span>),
                ],
                [
                  common.role,
                  (line) => (
                    <span title={access.permissionList(line)}>
                      <Origin grant={line.grant} />
                      {line.grant?.subject.kind === 'GROUP' && (
                        <small class="detail">
                          {report.added(line.addedBy, line.addedAt && exactTime(line.addedAt))}
                        </small>
                      )}
                    </span>
                  ),
                ],
                [common.scope, ({ grant }) => <ScopeChips scope={grant?.scope ?? {}} role={grant?.role} />],
                end
                  ? [
                      report.held,
                      ({ startedAt, endedAt }) =>
                        startedAt && (
                          <div class="held">
                            <Time at={startedAt} isExact /> – <Time at={endedAt ?? end} isExact />
                          </div>
                        ),
                    ]
                  : [
                      report.until,
                      ({ grant }) => (grant?.expiresAt ? <Time at={grant.expiresAt} isExact /> : report.noEnd),
                    ],
                [report.givenBy, ({ grant }) => grant && <Giver {...grant} />],
              ]}
            />
            {hasMore && (
              <Button tone="plain" onClick={() => setPages(pages * 2)}>
                {access.showMore}
              </Button>
            )}
          </div>
        )}
      </Loaded>
    </Section>
  );
}
