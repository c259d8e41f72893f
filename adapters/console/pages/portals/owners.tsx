import { GRANTS, type Subject, subjectInput } from '../../api/access.ts';
import { query } from '../../api/client.ts';
import { LARGEST_PAGE } from '../../api/paging.ts';
import { OWNER_ROLE, type Portal } from '../../api/portals.ts';
import { requireEnded } from '../../api/stale.ts';
import { useLoad } from '../../api/use-load.ts';
import { useGrantWarnings } from '../../parts/grant-warnings.tsx';
import { ManagedMark, ManagedWarning } from '../../parts/managed.tsx';
import { SubjectName } from '../../parts/names.tsx';
import { OwnerlessWarning } from '../../parts/ownerless-warning.tsx';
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

const changeOwners = (portal: Portal, edit: (owners: Subject[]) => Subject[]): Promise<string | null> =>
  changePortal(portal, ({ owners }) => ({ owners: edit(owners).map(subjectInput) }));

async function lossOf(owner: Subject, { scope }: Portal) {
  const { grants } = await query(GRANTS, { subject: subjectInput(owner), within: scope, role: OWNER_ROLE });
  return { grantIds: grants.items.map(({ id }) => id) };
}

export function AddOwnerDialog({ portal }: { portal: Portal }) {
  const warnings = useGrantWarnings();
  const submit = async (values: FormData): Promise<string | null> => {
    const owner = subjectIn(values);
    const terms = { to: subjectInput(owner), role: OWNER_ROLE, on: portal.scope, expiresAt: undefined };
    return (await warnings.isHeldBack(terms)) ? null : changeOwners(portal, (owners) => [...owners, owner]);
  };
  return (
    <FormDialog title={portals.addOwner} action={warnings.action ?? common.add} onSubmit={submit}>
      <SubjectField />
      {warnings.notices}
    </FormDialog>
  );
}

export function Owners({ portal }: { portal: Portal }) {
  const mayChange = useViewer().configures;
  const { data } = useLoad(
    () => query(GRANTS, { within: portal.scope, role: OWNER_ROLE, limit: LARGEST_PAGE }),
    portal.uid,
  );
  const managerOf = (owner: Subject) =>
    data?.grants.items.find(({ subject }) => keyOf(subject) === keyOf(owner))?.managedBy;
  const add = (): void => showDialog(<AddOwnerDialog portal={portal} />);
  const remove = (owner: Subject): void =>
    confirmThen(
      portals.ownerWarning(owner.name),
      () =>
        changeOwners(portal, (owners) => {
          const others = owners.filter((it) => keyOf(it) !== keyOf(owner));
          requireEnded(others.length < owners.length);
          return others;
        }),
      <>
        <OwnerlessWarning after={() => lossOf(owner, portal)} />
        <ManagedWarning by={managerOf(owner)} />
      </>,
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
          [
            access.who,
            (owner) => (
              <span class="chips">
                <SubjectName {...owner} /> <ManagedMark by={managerOf(owner)} />
              </span>
            ),
          ],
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
