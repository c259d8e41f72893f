import { Field } from '../ui/fields.tsx';
import { textOf } from '../ui/form.tsx';
import { report } from '../words/report.ts';

/** As a `datetime-local` control takes it. */
function localTime(iso: string): string {
  const time = new Date(iso);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

/** Undefined for what is no time. */
export function isoOf(text: string | null): string | undefined {
  const time = Date.parse(text ?? '');
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}

/** Undefined for now. */
export const timeIn = (values: FormData, name = 'at'): string | undefined => isoOf(textOf(values, name));

interface Props {
  readonly at?: string | undefined;
  readonly name?: string;
  readonly label?: string;
  readonly required?: boolean;
  onChange(at: string | undefined): void;
}

/** The time that a question is about, or one end of its period. */
export function AsAtField({ at, name = 'at', label = report.asAt, required, onChange }: Props) {
  return (
    <Field name={name} label={label} required={required} hint={required ? null : report.blankIsNow}>
      {(control) => (
        <input
          {...control}
          key={at}
          type="datetime-local"
          step={1}
          max="9999-12-31T23:59"
          defaultValue={at ? localTime(at) : ''}
          onInput={({ currentTarget }) => onChange(isoOf(currentTarget.value))}
        />
      )}
    </Field>
  );
}
