import { mutate, query } from '../../api/client.ts';
import { DELETE_GROUP, EVERYONE, FIND_GROUP, isLocalGroup, SET_MANAGER } from '../../api/groups.ts';
import type { ManagingSetUp } from '../../api/managed.ts';
import { mutateOn, requireSameRecord, type Shown } from '../../api/stale.ts';
import { useLoad } from '../../api/use-load.ts';
import { Found } from '../../parts/found.tsx';
import { Grants } from '../../parts/grants.tsx';
import { DeletionWarning, ManagedNotice, ManagedWarning } from '../../parts/managed.tsx';
import { OwnerlessWarning } from '../../parts/ownerless-warning.tsx';
import { UntoldClients } from '../../parts/untold-clients.tsx';
import { useEdit } from '../../parts/use-edit.ts';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen, FormDialog, showDialog } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { groups } from '../../words/groups.ts';
import { ownership } from '../../words/ownership.ts';
import { ManagerField, managerIn } from './group-list.tsx';
import { Members } from './members.tsx';
import { type ObstaclePage, Obstacles, obstaclesIn, warnOfManager } from './obstacles.tsx';

interface Group extends Shown {
  readonly manager: string | null;
  readonly managedBy: ManagingSetUp | null;
}

function ManagerDialog({ group }: { group: Group }) {
  const edit = useEdit({ manager: groups.manager }, group);
  const save = async (values: FormData): Promise<string | null> => {
    const present = requireSameRecord(group, (await query(FIND_GROUP, { name: group.name })).group);
    const manager = managerIn(values) ?? null;
    const warnings = manager && manager !== group.manager ? await warnOfManager(group.name, manager) : [];
    if (!manager && present.manager) warnings.push(ownership.noManager);
    const changes = edit.changesTo(present, { manager }, () => warnings);
    if (changes && 'manager' in changes) await mutate(SET_MANAGER, { group: group.name, ...changes });
    return changes && common.saved;
  };
  return (
    <FormDialog title={groups.changeManager} action={edit.action ?? common.save} onSubmit={save}>
      <ManagerField initial={group.manager} />
      <ManagedWarning by={group.managedBy} />
      {edit.notices}
    </FormDialog>
  );
}

function Actions({ group, mayDelete }: { group: Group; mayDelete: boolean }) {
  const { name } = group;
  const remove = (): void =>
    confirmThen(
      groups.deleteWarning(name),
      () => mutateOn(group, DELETE_GROUP, { name }).then(() => navigate(hrefOf('groups'))),
      <>
        <OwnerlessWarning after={{ groups: [name] }} />
        <DeletionWarning by={group.managedBy} />
        <UntoldClients of={{ group: name }} />
      </>,
    );
  return (
    <>
      <Button onClick={() => showDialog(<ManagerDialog group={group} />)}>{groups.changeManager}</Button>
      {mayDelete && (
        <Button tone="danger" onClick={remove}>
          {common.delete}
        </Button>
      )}
    </>
  );
}

function Details({ group, obstacles }: { group: Group; obstacles: ObstaclePage | null }) {
  const { name, manager } = group;
  const viewer = useViewer();
  const managesUsers = viewer.hasDuty('manageUsers');
  const isLocal = isLocalGroup(name);
  const about = isLocal ? groups.managedBy(manager) : name === EVERYONE ? groups.aboutEveryone : groups.aboutOutside;
  const mayChange = obstacles?.items.length === 0;
  return (
    <>
      <Heading title={name} parent="groups" about={about}>
        {isLocal && (managesUsers || (viewer.configures && mayChange)) && (
          <Actions group={group} mayDelete={mayChange} />
        )}
      </Heading>
      <ManagedNotice by={group.managedBy} />
      {obstacles && !mayChange && <Obstacles {...obstacles} />}
      {name !== EVERYONE && <Members group={group} mayChange={mayChange} />}
      {(managesUsers || viewer.mayReview({})) && <Grants of={group} />}
    </>
  );
}

export function GroupPage({ id }: { id: string }) {
  const viewer = useViewer();
  // Together, so that no button is shown before it is known to work. Only those in charge of a group have obstacles.
  const load = async () => {
    const { group } = await query(FIND_GROUP, { name: id });
    if (!group) return null;
    const isInCharge = isLocalGroup(group.name) && (viewer.runsGroups || group.manager === viewer.me.userId);
    return { group, obstacles: isInCharge ? await obstaclesIn(group.name) : null };
  };
  return (
    <Found id={id} parent="groups" from={useLoad(load, id)}>
      {({ group, obstacles }) => <Details group={{ kind: 'GROUP', ...group }} obstacles={obstacles} />}
    </Found>
  );
}
