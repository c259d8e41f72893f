import { useState } from 'preact/hooks';
import { type Choice, Field, SelectField } from '../ui/fields.tsx';
import { textOf } from '../ui/form.tsx';
import { common } from '../words/common.ts';

const HOUR_MS = 3_600_000;
const CHOSEN = 'chosen';

const SPANS: readonly Choice[] = [
  ...[1, 8].map((hours): Choice => [`${hours}`, common.inHours(hours)]),
  ...[1, 7, 30, 90, 365].map((days): Choice => [`${days * 24}`, common.inDays(days)]),
  [CHOSEN, common.atATime],
];

/** Undefined for never. */
export function expiryIn(values: FormData): string | undefined {
  const hours = textOf(values, 'hours');
  if (!hours) return undefined;
  return new Date(hours === CHOSEN ? textOf(values, 'expiresAt') : Date.now() + Number(hours) * HOUR_MS).toISOString();
}

/** With `days`, that is the span offered first, and "never" is not offered. */
export function ExpiryField({ days }: { days?: number }) {
  const [hours, setHours] = useState(days ? `${days * 24}` : '');
  const choices: readonly Choice[] = days ? SPANS : [['', common.never], ...SPANS];
  return (
    <div class="fields">
      <SelectField name="hours" label={common.expires} choices={choices} value={hours} onChange={setHours} />
      {hours === CHOSEN && (
        <Field name="expiresAt" label={common.dateAndTime} required>
          {(control) => <input {...control} type="datetime-local" max="9999-12-31T23:59" />}
        </Field>
      )}
    </div>
  );
}
