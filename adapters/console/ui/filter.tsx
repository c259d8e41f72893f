import { useLayoutEffect, useRef } from 'preact/hooks';
import { setParams, useParam } from '../router.tsx';
import { common } from '../words/common.ts';
import { type Choice, Field, SelectField } from './fields.tsx';
import { useTyping } from './use-typing.ts';

interface Props {
  /** The name under which the address keeps it. */
  readonly param: string;
  readonly label: string;
  readonly placeholder?: string;
  readonly isDate?: boolean;
  /** Another filter, which can not hold together with this one. */
  readonly excludes?: string;
}

/** Narrows the page's list as one types, and returns the list to its first page. */
export function Filter({ param, label, placeholder, isDate, excludes }: Props) {
  const value = useParam(param);
  const input = useRef<HTMLInputElement>(null);
  const typing = useTyping((text) =>
    setParams({ [param]: text, page: '', ...(excludes && text && { [excludes]: '' }) }),
  );
  useLayoutEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = value;
  }, [value]);
  return (
    <Field name={param} label={label}>
      {(control) =>
        isDate ? (
          <input {...control} {...typing} ref={input} type="date" max="9999-12-31" />
        ) : (
          <input {...control} {...typing} ref={input} type="search" placeholder={placeholder} autocomplete="off" />
        )
      }
    </Field>
  );
}

/** The same, by one of some choices. */
export function ChoiceFilter({ param, label, choices }: { param: string; label: string; choices: readonly Choice[] }) {
  const choose = (value: string): void => setParams({ [param]: value, page: '' });
  return (
    <SelectField
      name={param}
      label={label}
      choices={[['', common.all], ...choices]}
      value={useParam(param)}
      onChange={choose}
    />
  );
}
