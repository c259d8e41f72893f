import { mutate, query } from '../../api/client.ts';
import { DELETE_GROUP, EVERYONE, FIND_GROUP, isLocalGroup, SET_MANAGER } from '../../api/groups.ts';
import { useLoad } from '../../api/use-load.ts';
import { Found } from '../../parts/found.tsx';
import { Grants } from '../../parts/grants.tsx';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen, FormDialog, showDialog } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { groups } from '../../words/groups.ts';
import { ManagerField, managerIn } from './group-list.tsx';
import { Members } from './members.tsx';

interface Group {
  readonly name: string;
  readonly manager: string | null;
}

function Actions({ name, manager }: Group) {
  const save = async (values: FormData): Promise<string> => {
    await mutate(SET_MANAGER, { group: name, manager: managerIn(values) });
    return common.saved;
  };
  const changeManager = (): void =>
    showDialog(
      <FormDialog title={groups.changeManager} action={common.save} onSubmit={save}>
        <ManagerField initial={manager} />
      </FormDialog>,
    );
  const remove = (): void =>
    confirmThen(groups.deleteWarning(name), () =>
      mutate(DELETE_GROUP, { name }).then(() => navigate(hrefOf('groups'))),
    );
  return (
    <>
      <Button onClick={changeManager}>{groups.changeManager}</Button>
      <Button tone="danger" onClick={remove}>
        {common.delete}
      </Button>
    </>
  );
}

function Details({ name, manager }: Group) {
  const viewer = useViewer();
  const managesUsers = viewer.hasDuty('manageUsers');
  const isLocal = isLocalGroup(name);
  const about = isLocal ? groups.managedBy(manager) : name === EVERYONE ? groups.aboutEveryone : groups.aboutOutside;
  return (
    <>
      <Heading title={name} parent="groups" about={about}>
        {isLocal && managesUsers && <Actions name={name} manager={manager} />}
      </Heading>
      {name !== EVERYONE && (
        <Members group={name} mayChange={isLocal && (managesUsers || manager === viewer.me.userId)} />
      )}
      {(managesUsers || viewer.mayReview({})) && <Grants of={{ kind: 'GROUP', name }} />}
    </>
  );
}

export function GroupPage({ id }: { id: string }) {
  const loading = useLoad(async () => (await query(FIND_GROUP, { name: id })).group, id);
  return (
    <Found id={id} parent="groups" from={loading}>
      {(group) => <Details {...group} />}
    </Found>
  );
}
