import { useState } from 'preact/hooks';
import type { Scope } from '../../api/graphql.ts';
import { PORTAL } from '../../api/portals.ts';
import { AsAtField, timeIn } from '../../parts/as-at-field.tsx';
import { PortalField, ScopeFields, scopeIn } from '../../parts/scope-fields.tsx';
import { WithVocabulary } from '../../parts/with-vocabulary.tsx';
import type { Choice } from '../../ui/fields.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { Form } from '../../ui/form.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { report } from '../../words/report.ts';
import { requests } from '../../words/requests.ts';

const EVERYTHING = 'everything';

export interface ReportQuestion {
  readonly on: Scope;
  /** Undefined for now. */
  readonly at: string | undefined;
}

export function ReportForm({
  initial: { on, at },
  onAsk,
}: {
  initial: ReportQuestion;
  onAsk(question: ReportQuestion, signal: AbortSignal): Promise<void>;
}) {
  const viewer = useViewer();
  const { root } = viewer;
  const [kind, setKind] = useState(PORTAL in on ? PORTAL : Object.keys(on).length > 0 ? root : EVERYTHING);
  const [portal, setPortal] = useState(on[PORTAL] ?? '');
  const kinds: Choice[] = [
    ...(viewer.mayReview({}) ? [[EVERYTHING, report.everything] as const] : []),
    ...(root ? [root] : []),
    [PORTAL, requests.portal],
  ];
  const ask = (values: FormData, signal: AbortSignal): Promise<void> =>
    onAsk({ on: scopeIn(values), at: timeIn(values) }, signal);
  return (
    <Form action={report.show} isQuestion onSubmit={ask}>
      <div class="fields roomy">
        <SelectField name="kind" label={report.of} choices={kinds} value={kind} onChange={setKind} />
        {kind === PORTAL && <PortalField initial={on[PORTAL]} required onChange={setPortal} />}
        <AsAtField at={at} />
      </div>
      {kind === root && <ScopeFields of={viewer.policy} initial={PORTAL in on ? {} : on} blank={common.all} />}
      {kind === PORTAL && portal && (
        <WithVocabulary portal={portal}>
          {(of) => <ScopeFields of={of} initial={of.portal === on[PORTAL] ? on : {}} blank={common.all} />}
        </WithVocabulary>
      )}
    </Form>
  );
}
