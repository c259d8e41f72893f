import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { query } from '../../api/client.ts';
import { LARGEST_PAGE } from '../../api/paging.ts';
import type { TimelineData } from '../../api/report.ts';
import { ACCESS_TIMELINE } from '../../api/report.ts';
import { useLoad } from '../../api/use-load.ts';
import { RoleName, scopeText } from '../../parts/names.tsx';
import { Button } from '../../ui/button.tsx';
import type { Choice } from '../../ui/fields.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { Section } from '../../ui/layout.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { exactTime } from '../../ui/time.tsx';
import { useViewer } from '../../viewer.ts';
import { access } from '../../words/access.ts';
import { inWords } from '../../words/portals.ts';
import { report } from '../../words/report.ts';
import type { ReportQuestion } from './report-form.tsx';

const DAY_MS = 86_400_000;
const PERIODS = [7, 30, 90, 365];
const FIRST_SPANS = 10;
const STEPS = 1000;

interface Props extends ReportQuestion {
  onMove(at: string | undefined): void;
}

function Chart({ data, onMove, ...asked }: Props & { data: TimelineData }) {
  const at = asked.at ?? asked.to;
  const { root } = useViewer();
  const [from, to] = [Date.parse(data.from), Date.parse(data.to)];
  const shareOf = (iso: string | null | undefined): number =>
    iso && to > from ? Math.min(1, Math.max(0, (Date.parse(iso) - from) / (to - from))) : 1;
  const timeAt = (step: number): string | undefined =>
    step >= STEPS ? undefined : new Date(from + ((to - from) * step) / STEPS).toISOString();
  const [dragged, setDragged] = useState<{ from: string | undefined; step: number } | null>(null);
  const step = dragged && dragged.from === at ? dragged.step : Math.round(shareOf(at) * STEPS);
  const shown = dragged && dragged.from === at ? timeAt(step) : at;
  const instant = shown ? exactTime(shown) : report.now;
  const place = asked.from && !dragged ? report.during(exactTime(asked.from), at && exactTime(at)) : instant;
  const bar = (
    key: string,
    since: string,
    until: string | null,
    label: string,
    title: ComponentChildren,
    kind = '',
  ) => {
    const middle = (Math.max(from, Date.parse(since)) + Date.parse(until ?? data.to)) / 2;
    const life = report.span(exactTime(since), until && exactTime(until));
    return (
      <div key={key} class="lane">
        <div>{title}</div>
        <div class="track">
          <button
            type="button"
            class={`span ${kind} ${until ? 'ended' : ''}`}
            style={{ '--start': shareOf(since), '--end': shareOf(until) }}
            title={life}
            aria-label={`${label}, ${life}`}
            onClick={() => onMove(new Date(Math.ceil(middle)).toISOString())}
          />
        </div>
      </div>
    );
  };
  return (
    <div class="timeline" style={{ '--at': step / STEPS, '--from': asked.from ? shareOf(asked.from) : step / STEPS }}>
      <div class="lane">
        <output>{place}</output>
        <div>
          <input
            type="range"
            max={STEPS}
            value={step}
            aria-label={report.placeOnTimeline}
            aria-valuetext={place}
            onInput={({ currentTarget }) => setDragged({ from: at, step: currentTarget.valueAsNumber })}
            onChange={({ currentTarget }) => {
              setDragged(null);
              onMove(timeAt(currentTarget.valueAsNumber));
            }}
          />
          <div class="ends muted">
            <span>{exactTime(data.from)}</span>
            <span>{report.now}</span>
          </div>
        </div>
      </div>
      {data.items.map(({ grant: { id, subject, role, scope, createdAt }, endedAt }) =>
        bar(
          id,
          createdAt,
          endedAt,
          `${subject.name}, ${inWords(role)}, ${scopeText(scope, root, role)}`,
          <>
            <bdi>{subject.name}</bdi> <RoleName role={role} /> <small>{scopeText(scope, root, role)}</small>
          </>,
        ),
      )}
      {data.memberships.items.map(({ userId, group, startedAt, endedAt }) =>
        bar(
          `${userId} ${group} ${startedAt}`,
          startedAt,
          endedAt,
          `${userId}, ${report.inGroup} ${group}`,
          <>
            <bdi>{userId}</bdi>{' '}
            <small>
              {report.inGroup} <bdi>{group}</bdi>
            </small>
          </>,
          'member',
        ),
      )}
    </div>
  );
}

/** The grants and memberships of the scope as bars, under a slider that sets the time of the report. */
export function Timeline(props: Props) {
  const { on, permission, at, from = at } = props;
  // It starts out long enough to show the time that was asked about.
  const [days, setDays] = useState(() => {
    const least = Math.max(30, from ? Math.ceil((Date.now() - Date.parse(from)) / DAY_MS) : 0);
    return `${PERIODS.find((it) => it >= least) ?? least}`;
  });
  const [limit, setLimit] = useState(FIRST_SPANS);
  const load = async () =>
    (
      await query(ACCESS_TIMELINE, {
        on,
        permission,
        limit,
        from: new Date(Date.now() - Number(days) * DAY_MS).toISOString(),
      })
    ).accessTimeline;
  const loading = useLoad(load, [on, permission, days, limit]);
  const period = (
    <div class="filters">
      <SelectField
        name="days"
        label={report.period}
        choices={[...new Set([...PERIODS, Number(days)])].map((it): Choice => [`${it}`, report.lastDays(it)])}
        value={days}
        onChange={setDays}
      />
    </div>
  );
  return (
    <Section title={report.timeline} about={report.aboutTimeline} actions={period}>
      <Loaded from={loading}>
        {(data) => (
          <>
            <Chart {...props} data={data} />
            {data.items.length === 0 && <Empty>{data.hasMore ? report.tooMany : report.noSpans}</Empty>}
            {(data.hasMore || data.memberships.hasMore) &&
              data.items.length > 0 &&
              (limit < LARGEST_PAGE ? (
                <Button tone="plain" onClick={() => setLimit(Math.min(LARGEST_PAGE, limit * 4))}>
                  {access.showMore}
                </Button>
              ) : (
                <p class="hint">{report.notAllDrawn}</p>
              ))}
          </>
        )}
      </Loaded>
    </Section>
  );
}
