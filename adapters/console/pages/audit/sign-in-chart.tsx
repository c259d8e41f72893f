import { SIGN_INS } from '../../api/audit.ts';
import { query } from '../../api/client.ts';
import { useLoad } from '../../api/use-load.ts';
import { setParams } from '../../router.tsx';
import { Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { locale } from '../../ui/time.tsx';
import { audit } from '../../words/audit.ts';

interface Day {
  readonly date: string;
  readonly succeeded: number;
  readonly failed: number;
}

const monthAndDay = new Intl.DateTimeFormat(locale, { month: 'short', day: 'numeric', timeZone: 'UTC' });

function Bars({ day: { date, succeeded, failed }, highest }: { day: Day; highest: number }) {
  const label = audit.daySummary(monthAndDay.format(new Date(date)), succeeded, failed);
  const bar = (count: number, kind: string) => (
    <span class={`bar ${kind}`} data-count={count || undefined} style={{ height: `${(100 * count) / highest}%` }} />
  );
  return (
    <button
      type="button"
      title={label}
      aria-label={label}
      onClick={() => setParams({ from: date, to: date, page: '' })}
    >
      <span class="bars">
        {bar(succeeded, 'succeeded')}
        {bar(failed, 'failed')}
      </span>
      {Number(date.slice(-2))}
    </button>
  );
}

/** Choosing a day filters the log to it. */
export function SignInChart() {
  const utcOffsetMinutes = -new Date().getTimezoneOffset();
  const loading = useLoad(async () => (await query(SIGN_INS, { utcOffsetMinutes })).signInsByDay, null);
  const days = loading.data ?? [];
  const total = (kind: 'succeeded' | 'failed'): number => days.reduce((sum, day) => sum + day[kind], 0);
  const highest = Math.max(1, ...days.flatMap((day) => [day.succeeded, day.failed]));
  const legend = loading.data && (
    <>
      <span class="legend succeeded">{audit.succeeded(total('succeeded'))}</span>
      <span class="legend failed">{audit.failed(total('failed'))}</span>
    </>
  );
  return (
    <Section title={audit.signIns} actions={legend}>
      <Loaded from={loading}>
        {() => (
          <div class="chart">
            {days.map((day) => (
              <Bars key={day.date} day={day} highest={highest} />
            ))}
          </div>
        )}
      </Loaded>
    </Section>
  );
}
