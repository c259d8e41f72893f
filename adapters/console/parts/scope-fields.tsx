import type { Scope } from '../api/graphql.ts';
import { AREA, PORTAL } from '../api/portals.ts';
import { dimensionOf, PREFIX, paramOf } from '../scope-params.ts';
import { SelectField, TextField } from '../ui/fields.tsx';
import { Picker } from '../ui/picker.tsx';
import { useViewer } from '../viewer.ts';
import type { Vocabulary } from '../vocabulary.ts';
import { portals } from '../words/portals.ts';
import { requests } from '../words/requests.ts';
import { roles } from '../words/roles.ts';
import { suggestKnownPortals, suggestResources } from './suggestions.ts';

/** From a form's values or an address's query. A blank field is left out. */
export function scopeIn(values: Iterable<[string, FormDataEntryValue]>): Scope {
  const attributes = [...values].flatMap(([param, given]) => {
    const [dimension, value] = [dimensionOf(param), given.toString().trim()];
    // Grants have a portal's name in lower case.
    return dimension && value ? [[dimension, dimension === PORTAL ? value.toLowerCase() : value]] : [];
  });
  return Object.fromEntries(attributes);
}

export function scopeParams(scope: Scope): Record<string, string> {
  return Object.fromEntries(Object.entries(scope).map(([name, value]) => [paramOf(name), value]));
}

interface Props {
  readonly of: Pick<Vocabulary, 'portal' | 'dimensions' | 'owner'>;
  readonly initial?: Scope;
  /** Attributes that are shown and can not be changed. */
  readonly fixed?: Scope;
  /** What a blank field means. */
  readonly blank: string;
}

/** One field for each of the vocabulary's dimensions. */
export function ScopeFields({ of: { portal, dimensions }, initial = {}, fixed = {}, blank }: Props) {
  const { root } = useViewer();
  const given = new Map(Object.entries({ ...initial, ...fixed }));
  if (dimensions.length === 0) return null;
  return (
    <div class="fields">
      {dimensions.map(({ name, description, values }) => {
        const [field, value] = [{ name: PREFIX + name, field: name, label: name, hint: description }, given.get(name)];
        const isFixed = Object.hasOwn(fixed, name);
        if (values && !isFixed) {
          // A value that the policy lacks stays, and is refused. To drop it would widen the scope.
          const choices = value === undefined || values.includes(value) ? values : [value, ...values];
          return <SelectField key={name} {...field} initial={value} choices={[['', blank], ...choices]} />;
        }
        return name === root && portal === undefined && !isFixed ? (
          <Picker key={name} {...field} initial={value} placeholder={blank} suggest={suggestResources} />
        ) : (
          <TextField key={name} {...field} initial={value} placeholder={blank} readOnly={isFixed} />
        );
      })}
    </div>
  );
}

/** Whose the resource is, for a policy in which that can matter. */
export function OwnerField({ of: { owner }, initial = {} }: Pick<Props, 'of' | 'initial'>) {
  if (!owner) return null;
  const { attribute, is } = owner;
  const field = { name: PREFIX + attribute, field: attribute, label: attribute };
  return <TextField {...field} hint={roles.ownerInQuestion[is]} initial={initial[attribute]} />;
}

interface PortalProps {
  readonly initial?: string;
  readonly hint?: string;
  readonly required?: boolean;
  onChange?(portal: string): void;
}

export function PortalField(props: PortalProps) {
  const suggest = suggestKnownPortals(useViewer().reviewsPortals);
  return <Picker name={paramOf(PORTAL)} field="scope" label={requests.portal} suggest={suggest} {...props} />;
}

export function AreaField({ initial }: { initial: string | undefined }) {
  return <TextField name={paramOf(AREA)} label={portals.area} initial={initial} hint={requests.blankIsEveryArea} />;
}
