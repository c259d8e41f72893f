import { GRANTS, subjectInput } from '../../api/access.ts';
import { mutate, query } from '../../api/client.ts';
import { AREA, ENTRY_ROLE, GRANT_ENTRY, type Portal } from '../../api/portals.ts';
import { requireUnchanged } from '../../api/stale.ts';
import { ExpiryField, expiryIn } from '../../parts/expiry-field.tsx';
import { useGrantWarnings } from '../../parts/grant-warnings.tsx';
import { RevokeButton } from '../../parts/grants.tsx';
import { Expiry, Giver, SubjectName } from '../../parts/names.tsx';
import { SubjectField, subjectIn } from '../../parts/subject-field.tsx';
import { Button } from '../../ui/button.tsx';
import { FormDialog, showDialog } from '../../ui/dialog.tsx';
import { SelectField, TextField } from '../../ui/fields.tsx';
import { textOf } from '../../ui/form.tsx';
import { Badge, Section } from '../../ui/layout.tsx';
import { PagedTable } from '../../ui/table.tsx';
import { useViewer } from '../../viewer.ts';
import { access } from '../../words/access.ts';
import { common } from '../../words/common.ts';
import { portals } from '../../words/portals.ts';
import { presentArea, presentPortal } from './change-portal.ts';

/** What an entry opens depends on the address and on the other areas too: `main` takes in the paths of one that goes. */
const layoutOf = ({ url, areas }: Portal) => [url, areas.map(({ name, paths }) => [name, paths])];

/** `main` is offered first, since "every area" for everyone would open the guarded ones too. */
function EntryDialog({ portal }: { portal: Portal }) {
  const warnings = useGrantWarnings();
  const grant = async (values: FormData): Promise<string | null> => {
    const area = textOf(values, 'area') || undefined;
    const present = await presentPortal(portal);
    if (area) requireUnchanged(area, presentArea(portal, area).paths, presentArea(present, area).paths);
    requireUnchanged(portal.name, layoutOf(portal), layoutOf(present));
    const terms = { to: subjectInput(subjectIn(values)), expiresAt: expiryIn(values) };
    if (
      await warnings.isHeldBack({ ...terms, role: ENTRY_ROLE, on: { ...portal.scope, ...(area && { [AREA]: area }) } })
    )
      return null;
    const { grantEntry } = await mutate(GRANT_ENTRY, {
      ...terms,
      portal: portal.name,
      area,
      reason: textOf(values, 'reason'),
    });
    return portals.admitted(grantEntry.subject.name);
  };
  return (
    <FormDialog title={portals.letIn} action={warnings.action ?? portals.letInAction} onSubmit={grant}>
      <SubjectField initialKind="GROUP" />
      <SelectField
        name="area"
        label={portals.area}
        choices={[...portal.areas.map(({ name }) => name), ['', portals.everyArea]]}
      />
      <ExpiryField />
      <TextField name="reason" label={common.reason} hint={access.reasonHint} />
      {warnings.notices}
    </FormDialog>
  );
}

export function Entry({ portal }: { portal: Portal }) {
  const letIn = useViewer().mayGrant(ENTRY_ROLE, portal.scope) && (
    <Button tone="primary" onClick={() => showDialog(<EntryDialog portal={portal} />)}>
      {portals.letIn}
    </Button>
  );
  return (
    <Section title={portals.whoMayEnter} about={portals.aboutEntry} actions={letIn}>
      <PagedTable
        label={portals.whoMayEnter}
        inputs={portal.name}
        load={async (page) => (await query(GRANTS, { within: portal.scope, role: ENTRY_ROLE, ...page })).grants}
        keyOf={(grant) => grant.id}
        empty={portals.noEntry}
        columns={[
          [access.who, ({ subject }) => <SubjectName {...subject} />],
          [
            portals.area,
            ({ scope }) => (scope[AREA] ? <bdi>{scope[AREA]}</bdi> : <Badge tone="warning">{portals.everyArea}</Badge>),
          ],
          [common.expires, ({ expiresAt }) => <Expiry at={expiresAt} />],
          [access.grantedBy, (grant) => <Giver {...grant} />],
          ['', (grant) => <RevokeButton grant={grant} />],
        ]}
      />
    </Section>
  );
}
