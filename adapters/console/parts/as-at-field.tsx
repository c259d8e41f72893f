import { Field } from '../ui/fields.tsx';
import { textOf } from '../ui/form.tsx';
import { report } from '../words/report.ts';

/** As a `datetime-local` control takes it. */
function localTime(iso: string): string {
  const time = new Date(iso);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

/** Undefined for now. */
export function timeIn(values: FormData): string | undefined {
  const time = textOf(values, 'at');
  return time ? new Date(time).toISOString() : undefined;
}

/** The time that a question is about. */
export function AsAtField({ at }: { at?: string | undefined }) {
  return (
    <Field name="at" label={report.asAt} hint={report.blankIsNow}>
      {(control) => (
        <input
          {...control}
          key={at}
          type="datetime-local"
          step={1}
          max="9999-12-31T23:59"
          defaultValue={at ? localTime(at) : ''}
        />
      )}
    </Field>
  );
}
