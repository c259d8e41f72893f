import { type Subject, subjectInput } from '../../api/access.ts';
import type { Portal } from '../../api/portals.ts';
import { requireEnded } from '../../api/stale.ts';
import { SubjectName } from '../../parts/names.tsx';
import { SubjectField, subjectIn } from '../../parts/subject-field.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen, FormDialog, showDialog } from '../../ui/dialog.tsx';
import { Section } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { useViewer } from '../../viewer.ts';
import { access } from '../../words/access.ts';
import { common } from '../../words/common.ts';
import { portals } from '../../words/portals.ts';
import { changePortal } from './change-portal.ts';

const keyOf = ({ kind, name }: Subject): string => `${kind} ${name}`;

export function Owners({ portal }: { portal: Portal }) {
  const mayChange = useViewer().me.isSuperAdmin;
  const change = (edit: (owners: Subject[]) => Subject[]): Promise<string | null> =>
    changePortal(portal, ({ owners }) => ({ owners: edit(owners).map(subjectInput) }));
  const add = (): void =>
    showDialog(
      <FormDialog
        title={portals.addOwner}
        action={common.add}
        onSubmit={(values) => change((owners) => [...owners, subjectIn(values)])}
      >
        <SubjectField />
      </FormDialog>,
    );
  const remove = (owner: Subject): void =>
    confirmThen(portals.ownerWarning(owner.name), () =>
      change((owners) => {
        const others = owners.filter((it) => keyOf(it) !== keyOf(owner));
        requireEnded(others.length < owners.length);
        return others;
      }),
    );
  return (
    <Section
      title={portals.owners}
      about={portals.aboutOwners}
      actions={mayChange && <Button onClick={add}>{portals.addOwner}</Button>}
    >
      <Table
        label={portals.owners}
        rows={portal.owners}
        keyOf={keyOf}
        empty={portals.noOwners}
        columns={[
          [access.who, (owner) => <SubjectName {...owner} />],
          [
            '',
            (owner) =>
              mayChange && (
                <Button tone="plain danger" about={owner.name} onClick={() => remove(owner)}>
                  {common.remove}
                </Button>
              ),
          ],
        ]}
      />
    </Section>
  );
}
