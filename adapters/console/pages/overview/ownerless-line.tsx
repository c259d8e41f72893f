import { query } from '../../api/client.ts';
import { FIND_GROUP, SET_MANAGER } from '../../api/groups.ts';
import { OWNERLESS } from '../../api/overview.ts';
import type { Ownerless } from '../../api/ownership.ts';
import { FIND_PORTAL } from '../../api/portals.ts';
import { mutateOn, refuseAsStale, type Shown } from '../../api/stale.ts';
import { GrantButton } from '../../parts/grant-dialog.tsx';
import { SubjectLink } from '../../parts/names.tsx';
import { kindOf } from '../../parts/ownerless-warning.tsx';
import { Link } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { FormDialog, showDialog } from '../../ui/dialog.tsx';
import { relativeTime } from '../../ui/time.tsx';
import { toastError } from '../../ui/toast.tsx';
import { useWarnings } from '../../ui/warnings.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { groups } from '../../words/groups.ts';
import { overview } from '../../words/overview.ts';
import { ownership } from '../../words/ownership.ts';
import { portals } from '../../words/portals.ts';
import { stale } from '../../words/stale.ts';
import { ManagerField, managerIn } from '../groups/group-list.tsx';
import { warnOfManager } from '../groups/obstacles.tsx';
import { AddOwnerDialog } from '../portals/owners.tsx';
import { Line } from './line.tsx';

/** It starts blank, and saving it so also clears a manager who has been deleted. */
function NewManagerDialog({ group }: { group: Shown }) {
  const warnings = useWarnings(stale.saveAnyway);
  const save = async (values: FormData): Promise<string | null> => {
    const manager = managerIn(values);
    if (warnings.isHeldBack(manager ? await warnOfManager(group.name, manager) : [ownership.noManager])) return null;
    await mutateOn(group, SET_MANAGER, { group: group.name, manager });
    return common.saved;
  };
  return (
    <FormDialog
      title={common.pair(groups.changeManager, group.name)}
      action={warnings.action ?? common.save}
      onSubmit={save}
    >
      <ManagerField />
      {warnings.notices}
    </FormDialog>
  );
}

async function dialogFor({ kind, name }: Ownerless) {
  const gone = () => refuseAsStale(stale.deleted(name));
  if (kind === 'PORTAL') return <AddOwnerDialog portal={(await query(FIND_PORTAL, { name })).portal ?? gone()} />;
  return <NewManagerDialog group={{ kind: 'GROUP', ...((await query(FIND_GROUP, { name })).group ?? gone()) }} />;
}

function Remedy(it: Ownerless) {
  const viewer = useViewer();
  const { kind, name, scope } = it;
  if (kind === 'GROUP' ? !viewer.runsGroups : !viewer.configures) return overview.askAdmin;
  if (kind === 'RESOURCE') {
    const { roles } = viewer.policy;
    const owning = roles.filter(({ permissions }) =>
      roles.some((role) => permissions.includes(role.grantedWith ?? '')),
    );
    return <GrantButton of={viewer.policy} within={scope ?? {}} roles={owning.map((role) => role.name)} />;
  }
  return (
    <Button about={name} onClick={() => dialogFor(it).then(showDialog, toastError)}>
      {kind === 'PORTAL' ? portals.addOwner : groups.changeManager}
    </Button>
  );
}

function Name(it: Ownerless) {
  const { kind, name } = it;
  return (
    <>
      {kind === 'GROUP' ? (
        <SubjectLink kind={kind} name={name} />
      ) : (
        <Link to={kind === 'PORTAL' ? 'portals' : 'access'} params={{ id: name }}>
          <bdi>{name}</bdi>
        </Link>
      )}{' '}
      <small>{kindOf(it)}</small>
    </>
  );
}

const causeOf = ({ cause, manager, startsAt }: Ownerless): string =>
  startsAt ? overview.ownerEnds(relativeTime(startsAt)) : overview.causes[cause](manager ?? '');

export function OwnerlessLine() {
  return (
    <Line<Ownerless>
      {...overview.ownerless}
      operation={OWNERLESS}
      keyOf={({ kind, name }) => `${kind} ${name}`}
      columns={[
        [overview.what, (it) => <Name {...it} />],
        [overview.why, causeOf],
        ['', (it) => <Remedy {...it} />],
      ]}
    />
  );
}
