import { useEffect, useState } from 'preact/hooks';
import { query } from '../../api/client.ts';
import type { Scope } from '../../api/graphql.ts';
import { PORTAL } from '../../api/portals.ts';
import { ACCESS_TIMELINE } from '../../api/report.ts';
import { useLoad } from '../../api/use-load.ts';
import { AsAtField, timeIn } from '../../parts/as-at-field.tsx';
import { PortalField, ScopeFields, scopeIn } from '../../parts/scope-fields.tsx';
import { type Times, useChoices } from '../../parts/use-choices.ts';
import { WithVocabulary } from '../../parts/with-vocabulary.tsx';
import type { Choice } from '../../ui/fields.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { Form, textOf } from '../../ui/form.tsx';
import { useViewer } from '../../viewer.ts';
import type { Vocabulary } from '../../vocabulary.ts';
import { common } from '../../words/common.ts';
import { inWords } from '../../words/portals.ts';
import { report } from '../../words/report.ts';
import { requests } from '../../words/requests.ts';

const EVERYTHING = 'everything';
const WHEN: Choice[] = [
  ['', report.oneTime],
  ['period', report.aPeriod],
];

const WEEK_MS = 7 * 86_400_000;

/** Seven days ago, or when history begins if that is later, since an earlier time would be refused. */
async function startOfLastWeek(on: Scope): Promise<string> {
  const weekAgo = new Date(Date.now() - WEEK_MS).toISOString();
  const from = await query(ACCESS_TIMELINE, { on, from: weekAgo, limit: 1 }).then(
    ({ accessTimeline }) => accessTimeline.from,
    () => weekAgo,
  );
  // The field takes whole seconds.
  return new Date(Math.ceil(Date.parse(from) / 1000) * 1000).toISOString();
}

export interface ReportQuestion extends Times {
  readonly on: Scope;
  readonly permission?: string | undefined;
}

interface TopicProps {
  readonly of: Vocabulary;
  readonly times: Times;
  readonly initial: ReportQuestion;
  readonly isEverything: boolean;
}

/** The permission and the scope, as the policies of that time had them. */
function TopicFields({ of, times, initial: { on, permission = '' }, isEverything }: TopicProps) {
  const choices = useChoices(of, times);
  const [chosen, setChosen] = useState(permission);
  const others = of.portal ? ['_enter'] : isEverything ? of.permissions : [];
  // One that the policy lacked then stays, and is refused. To drop it would widen the question.
  const permissions = [...new Set(['', ...choices.permissions, ...others, chosen])];
  return (
    <>
      <div class="fields roomy" aria-busy={choices.isLoading}>
        <SelectField
          name="permission"
          label={common.permission}
          value={chosen}
          onChange={setChosen}
          choices={permissions.map((it): Choice => [it, inWords(it) || common.all])}
        />
      </div>
      {!isEverything && <ScopeFields of={choices} initial={on} blank={common.all} />}
    </>
  );
}

export function ReportForm({
  initial,
  onAsk,
}: {
  initial: ReportQuestion;
  onAsk(question: ReportQuestion, signal: AbortSignal): Promise<void>;
}) {
  const { on, at, from, to } = initial;
  const viewer = useViewer();
  const { root } = viewer;
  const [kind, setKind] = useState(PORTAL in on ? PORTAL : Object.keys(on).length > 0 ? root : EVERYTHING);
  const [portal, setPortal] = useState(on[PORTAL] ?? '');
  const [isPeriod, setIsPeriod] = useState(!!from);
  const [times, setTimes] = useState<Times>({ at, from, to });
  const needsStart = isPeriod && !from;
  const start = useLoad(async () => (needsStart ? startOfLastWeek(on) : undefined), needsStart);
  const show = (period: boolean): void => {
    setIsPeriod(period);
    setTimes(period ? { from, to } : { at });
  };
  // The timeline moves the time too.
  useEffect(() => show(!!from), [at, from, to]);
  const kinds: Choice[] = [
    ...(viewer.mayReview({}) ? [[EVERYTHING, report.everything] as const] : []),
    ...(root ? [root] : []),
    [PORTAL, requests.portal],
  ];
  const ask = (values: FormData, signal: AbortSignal): Promise<void> => {
    const when = { at: timeIn(values), from: timeIn(values, 'from'), to: timeIn(values, 'to') };
    return onAsk({ on: scopeIn(values), permission: textOf(values, 'permission') || undefined, ...when }, signal);
  };
  const timeField = (name: keyof Times, label?: string) => (
    <AsAtField
      key={name}
      name={name}
      label={label}
      at={initial[name] ?? (name === 'from' ? start.data : undefined)}
      required={name === 'from'}
      onChange={(time) => setTimes({ ...times, [name]: time })}
    />
  );
  return (
    <Form action={report.show} isQuestion onSubmit={ask}>
      <div class="fields roomy">
        <SelectField name="kind" label={report.of} choices={kinds} value={kind} onChange={setKind} />
        {kind === PORTAL && <PortalField initial={on[PORTAL]} required onChange={setPortal} />}
      </div>
      <div class="fields roomy" aria-busy={needsStart && start.isLoading}>
        <SelectField
          name="when"
          label={report.when}
          choices={WHEN}
          value={isPeriod ? 'period' : ''}
          onChange={(it) => show(!!it)}
        />
        {isPeriod ? [timeField('from', report.from), timeField('to', report.to)] : timeField('at')}
      </div>
      {(kind !== PORTAL || portal) && (
        <WithVocabulary portal={kind === PORTAL ? portal : undefined}>
          {(of) => (
            <TopicFields
              of={of}
              times={isPeriod ? { ...times, from: times.from ?? start.data } : times}
              initial={of.portal === on[PORTAL] ? initial : { on: {} }}
              isEverything={kind === EVERYTHING}
            />
          )}
        </WithVocabulary>
      )}
    </Form>
  );
}
