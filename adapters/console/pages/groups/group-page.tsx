import { mutate, query } from '../../api/client.ts';
import { DELETE_GROUP, EVERYONE, FIND_GROUP, isLocalGroup, SET_MANAGER } from '../../api/groups.ts';
import { mutateOn, requireSameRecord, type Shown } from '../../api/stale.ts';
import { useLoad } from '../../api/use-load.ts';
import { Found } from '../../parts/found.tsx';
import { Grants } from '../../parts/grants.tsx';
import { useEdit } from '../../parts/use-edit.ts';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen, FormDialog, showDialog } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { groups } from '../../words/groups.ts';
import { ManagerField, managerIn } from './group-list.tsx';
import { Members } from './members.tsx';

interface Group extends Shown {
  readonly manager: string | null;
}

function ManagerDialog({ group }: { group: Group }) {
  const edit = useEdit({ manager: groups.manager }, group);
  const save = async (values: FormData): Promise<string | null> => {
    const present = requireSameRecord(group, (await query(FIND_GROUP, { name: group.name })).group);
    const changes = edit.changesTo(present, { manager: managerIn(values) ?? null });
    if (changes && 'manager' in changes) await mutate(SET_MANAGER, { group: group.name, ...changes });
    return changes && common.saved;
  };
  return (
    <FormDialog title={groups.changeManager} action={edit.action ?? common.save} onSubmit={save}>
      <ManagerField initial={group.manager} />
      {edit.notices}
    </FormDialog>
  );
}

function Actions({ group }: { group: Group }) {
  const { name } = group;
  const remove = (): void =>
    confirmThen(groups.deleteWarning(name), () =>
      mutateOn(group, DELETE_GROUP, { name }).then(() => navigate(hrefOf('groups'))),
    );
  return (
    <>
      <Button onClick={() => showDialog(<ManagerDialog group={group} />)}>{groups.changeManager}</Button>
      <Button tone="danger" onClick={remove}>
        {common.delete}
      </Button>
    </>
  );
}

function Details({ group }: { group: Group }) {
  const { name, manager } = group;
  const viewer = useViewer();
  const managesUsers = viewer.hasDuty('manageUsers');
  const isLocal = isLocalGroup(name);
  const about = isLocal ? groups.managedBy(manager) : name === EVERYONE ? groups.aboutEveryone : groups.aboutOutside;
  return (
    <>
      <Heading title={name} parent="groups" about={about}>
        {isLocal && managesUsers && <Actions group={group} />}
      </Heading>
      {name !== EVERYONE && (
        <Members group={group} mayChange={isLocal && (managesUsers || manager === viewer.me.userId)} />
      )}
      {(managesUsers || viewer.mayReview({})) && <Grants of={group} />}
    </>
  );
}

export function GroupPage({ id }: { id: string }) {
  const loading = useLoad(async () => (await query(FIND_GROUP, { name: id })).group, id);
  return (
    <Found id={id} parent="groups" from={loading}>
      {(group) => <Details group={{ kind: 'GROUP', ...group }} />}
    </Found>
  );
}
