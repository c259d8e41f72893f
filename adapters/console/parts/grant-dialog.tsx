import { useState } from 'preact/hooks';
import { GRANT_ROLE, subjectInput } from '../api/access.ts';
import { mutate } from '../api/client.ts';
import type { Scope } from '../api/graphql.ts';
import { requireStillNamed, type Shown } from '../api/stale.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog, showDialog } from '../ui/dialog.tsx';
import { SelectField, TextField } from '../ui/fields.tsx';
import { textOf } from '../ui/form.tsx';
import { useViewer } from '../viewer.ts';
import { access } from '../words/access.ts';
import { common } from '../words/common.ts';
import { ExpiryField, expiryIn } from './expiry-field.tsx';
import { useGrantWarnings } from './grant-warnings.tsx';
import { ScopeFields, scopeIn } from './scope-fields.tsx';
import { SubjectField, subjectIn } from './subject-field.tsx';

interface Props {
  /** Left out, the dialog asks. */
  readonly to?: Shown;
  /** The attributes that the grant must have. */
  readonly within?: Scope;
  readonly initialScope?: Scope;
  /** Offers only these. */
  readonly roles?: readonly string[];
}

function useOfferedRoles({ within = {}, roles }: Props) {
  return useViewer()
    .grantableRoles(within)
    .filter(({ name }) => roles?.includes(name) ?? true);
}

function GrantDialog(props: Props) {
  const { to, within, initialScope } = props;
  const offered = useOfferedRoles(props);
  const [roleName, setRoleName] = useState(offered.length === 1 ? (offered[0]?.name ?? '') : '');
  const role = offered.find(({ name }) => name === roleName);

  const warnings = useGrantWarnings();
  const submit = async (values: FormData): Promise<string | null> => {
    const terms = {
      to: subjectInput(to ?? subjectIn(values)),
      role: roleName,
      on: scopeIn(values),
      expiresAt: expiryIn(values),
    };
    if (to) await requireStillNamed(to);
    if (await warnings.isHeldBack(terms)) return null;
    const { grantRole } = await mutate(GRANT_ROLE, { ...terms, reason: textOf(values, 'reason') });
    return access.granted(roleName, grantRole.subject.name);
  };

  return (
    <FormDialog
      title={to ? access.grantTo(to.name) : access.grantRole}
      action={warnings.action ?? access.grant}
      onSubmit={submit}
    >
      {!to && <SubjectField />}
      <SelectField
        name="role"
        label={common.role}
        required
        hint={role && access.aboutRole(role.description, role.permissions)}
        choices={[['', common.choose], ...offered.map(({ name }) => name)]}
        value={roleName}
        onChange={setRoleName}
      />
      <fieldset hidden={role?.global} disabled={role?.global}>
        <legend>{common.scope}</legend>
        <p class="hint">{access.blankCoversAll}</p>
        <ScopeFields fixed={within} initial={initialScope} blank={common.all} />
      </fieldset>
      <ExpiryField />
      <TextField name="reason" label={common.reason} hint={access.reasonHint} />
      {warnings.notices}
    </FormDialog>
  );
}

/** Absent for someone who has no role to hand out here. */
export function GrantButton({ isPrimary, ...props }: Props & { isPrimary?: boolean }) {
  if (useOfferedRoles(props).length === 0) return null;
  return (
    <Button tone={isPrimary ? 'primary' : undefined} onClick={() => showDialog(<GrantDialog {...props} />)}>
      {access.grantRole}
    </Button>
  );
}
