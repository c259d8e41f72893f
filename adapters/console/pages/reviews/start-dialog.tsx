import { useState } from 'preact/hooks';
import { mutate } from '../../api/client.ts';
import { PORTAL } from '../../api/portals.ts';
import { START_REVIEW } from '../../api/reviews.ts';
import { PortalField, scopeIn } from '../../parts/scope-fields.tsx';
import { suggestResources } from '../../parts/suggestions.ts';
import { hrefOf, navigate } from '../../router.tsx';
import { paramOf } from '../../scope-params.ts';
import { FormDialog } from '../../ui/dialog.tsx';
import { Checkbox, Field, SelectField, TextField } from '../../ui/fields.tsx';
import { InputError, textOf } from '../../ui/form.tsx';
import { Picker } from '../../ui/picker.tsx';
import { useViewer, type Viewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { requests } from '../../words/requests.ts';
import { reviews } from '../../words/reviews.ts';

const COMPANY = '';
const USUAL_DAYS = 14;
const MONTHS = [0, 1, 3, 6, 12];

/** The kinds of scope of which they can start some review. */
export function scopeChoices(viewer: Viewer): (readonly [string, string])[] {
  const { root, administered, ownPlaces } = viewer;
  const audits = viewer.hasDuty('audit');
  const choices = [
    [COMPANY, reviews.company, audits],
    [root, root, root && (audits || administered.length > 0)],
    [
      PORTAL,
      requests.portal,
      audits || viewer.configures || ownPlaces.some((it) => PORTAL in it && viewer.ownsPortal(it)),
    ],
  ] as const;
  return choices.filter(([, , isOffered]) => isOffered).map(([value, label]) => [value, label]);
}

function usualDate(): string {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() + USUAL_DAYS)).toISOString().slice(0, 10);
}

async function start(values: FormData): Promise<string> {
  const [kind, on] = [textOf(values, 'kind'), scopeIn(values)];
  // A name of spaces passes the browser's check, and would start a review of the company.
  if (kind !== COMPANY && !on[kind]) throw new InputError(reviews.nameIt, paramOf(kind));
  const { startReview } = await mutate(START_REVIEW, {
    name: textOf(values, 'name'),
    on,
    dueAt: new Date(`${textOf(values, 'dueAt')}T23:59:59`).toISOString(),
    repeatMonths: Number(textOf(values, 'repeatMonths')) || undefined,
    removeUndecided: values.has('removeUndecided'),
  });
  navigate(hrefOf('reviews', { id: startReview.id }));
  return reviews.started;
}

export function StartDialog() {
  const viewer = useViewer();
  const choices = scopeChoices(viewer);
  const [kind, setKind] = useState(choices[0]?.[0]);
  const { root } = viewer;
  return (
    <FormDialog title={reviews.start} action={reviews.begin} onSubmit={start}>
      <TextField name="name" label={common.name} required />
      <div class="fields">
        <SelectField name="kind" label={common.scope} choices={choices} value={kind} onChange={setKind} />
        {kind === PORTAL && <PortalField required />}
        {root && kind === root && (
          <Picker name={paramOf(root)} field="scope" label={root} suggest={suggestResources} required />
        )}
      </div>
      <div class="fields">
        <Field name="dueAt" label={reviews.due} required>
          {(control) => <input {...control} type="date" defaultValue={usualDate()} max="9999-12-31" />}
        </Field>
        <SelectField
          name="repeatMonths"
          label={reviews.repeats}
          choices={MONTHS.map((it) => [`${it}`, reviews.every(it)])}
        />
      </div>
      {viewer.ownPlaces.length > 0 && <Checkbox name="removeUndecided" label={reviews.removeUndecided} />}
    </FormDialog>
  );
}
