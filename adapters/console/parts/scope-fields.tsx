import type { Scope } from '../api/graphql.ts';
import { TextField } from '../ui/fields.tsx';
import { Picker } from '../ui/picker.tsx';
import { useViewer } from '../viewer.ts';
import { suggestResources } from './suggestions.ts';

/** Keeps a dimension's name apart from the other names in a form or an address. */
const PREFIX = 'on.';

/** From a form's values or an address's query. A blank field is left out. */
export function scopeIn(values: Iterable<[string, FormDataEntryValue]>): Scope {
  const given = [...values].map(([name, value]) => [name, value.toString().trim()] as const);
  const attributes = given.filter(([name, value]) => name.startsWith(PREFIX) && value);
  return Object.fromEntries(attributes.map(([name, value]) => [name.slice(PREFIX.length), value]));
}

export function scopeParams(scope: Scope): Record<string, string> {
  return Object.fromEntries(Object.entries(scope).map(([name, value]) => [PREFIX + name, value]));
}

interface Props {
  readonly initial?: Scope;
  /** Attributes that are shown and can not be changed. */
  readonly fixed?: Scope;
  /** What a blank field means. */
  readonly blank: string;
}

/** One field for each of the policy's dimensions. */
export function ScopeFields({ initial = {}, fixed = {}, blank }: Props) {
  const { policy, root } = useViewer();
  const values = new Map(Object.entries({ ...initial, ...fixed }));
  return (
    <div class="fields">
      {policy.dimensions.map(({ name, description }) => {
        const field = { name: PREFIX + name, field: name, label: name, hint: description, initial: values.get(name) };
        const isFixed = Object.hasOwn(fixed, name);
        return name === root && !isFixed ? (
          <Picker key={name} {...field} placeholder={blank} suggest={suggestResources} />
        ) : (
          <TextField key={name} {...field} placeholder={blank} readOnly={isFixed} />
        );
      })}
    </div>
  );
}
