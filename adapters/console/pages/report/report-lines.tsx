import type { ResultOf } from 'gql.tada';
import { useState } from 'preact/hooks';
import { toCsv } from '../../../system/csv.ts';
import { REPORT_COLUMNS, reportCells } from '../../../transfer/report-columns.ts';
import { query } from '../../api/client.ts';
import type { Page } from '../../api/paging.ts';
import { LARGEST_PAGE } from '../../api/paging.ts';
import type { ReportLine } from '../../api/report.ts';
import { ACCESS_REPORT } from '../../api/report.ts';
import { useLoad } from '../../api/use-load.ts';
import { ExportButton } from '../../parts/export-button.tsx';
import { Giver, HolderName, Origin, ScopeChips } from '../../parts/names.tsx';
import { Button } from '../../ui/button.tsx';
import { download } from '../../ui/download.ts';
import { Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { exactTime, Time } from '../../ui/time.tsx';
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
): Promise<Page<ReportLine>> {
  const items: ReportLine[] = [];
  for (let after: string | null = null, pages = 1; ; pages++) {
    const page: ResultOf<typeof ACCESS_REPORT>['accessReport'] = (
      await query(ACCESS_REPORT, { ...question, after, limit })
    ).accessReport;
    items.push(...page.lines);
    after = page.next;
    if (after === null || isEnough(items.length, pages)) return { items, hasMore: after !== null };
  }
}

async function exportReport(question: ReportQuestion, onProgress: (count: number) => void): Promise<void> {
  const { items, hasMore } = await readPages(question, LARGEST_PAGE, (lines) => {
    onProgress(lines);
    return lines > MOST_EXPORTED;
  });
  onProgress(items.length);
  // A part could be taken for the whole.
  if (hasMore) throw new Error(report.tooLong);
  const time = (question.at ?? new Date().toISOString()).slice(0, 19).replaceAll(':', '');
  download(
    `gatehouse-access-${time}Z.csv`,
    'text/csv;charset=utf-8',
    toCsv([REPORT_COLUMNS, ...items.map(reportCells)]),
  );
  toast(report.exported(items.length));
}

export function ReportLines({ on, at, onMove }: ReportQuestion & { onMove(at: undefined): void }) {
  const [pages, setPages] = useState(1);
  const loading = useLoad(() => readPages({ on, at }, PEOPLE_AT_ONCE, (_, read) => read >= pages), [on, at, pages]);
  const title = at ? report.accessAt(exactTime(at)) : report.accessNow;
  const actions = (
    <>
      {at && <Button onClick={() => onMove(undefined)}>{report.backToNow}</Button>}
      <ExportButton run={(onProgress) => exportReport({ on, at }, onProgress)} />
    </>
  );
  return (
    <Section title={title} actions={actions}>
      <Loaded from={loading}>
        {({ items, hasMore }) => (
          <div class="report">
            <Table
              label={title}
              rows={items.map((line, i) => ({ ...line, isFirst: line.holder !== items[i - 1]?.holder }))}
              keyOf={({ holder, grant }) => `${holder} ${grant?.id}`}
              empty={access.nobody}
              columns={[
                [
                  access.who,
                  (line) => (line.isFirst ? <HolderName {...line} /> : <span class="unseen">{line.holder}</span>),
                ],
                [
                  common.role,
                  (line) => (
                    <span title={access.permissionList(line)}>
                      <Origin grant={line.grant} />
                    </span>
                  ),
                ],
                [common.scope, ({ grant }) => <ScopeChips scope={grant?.scope ?? {}} role={grant?.role} />],
                [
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
