import { useState } from 'preact/hooks';
import { query } from '../../api/client.ts';
import {
  ADD_MEMBERS,
  COUNT_MEMBERS,
  GROUP_MEMBERS,
  isLocalGroup,
  MANAGED_GROUP_MEMBERS,
  REMOVE_MEMBERS,
} from '../../api/groups.ts';
import type { ManagingSetUp } from '../../api/managed.ts';
import type { Page, PageRequest } from '../../api/paging.ts';
import { mutateOn, requireEnded, requireStillNamed, type Shown, shownUser } from '../../api/stale.ts';
import { useLoad } from '../../api/use-load.ts';
import type { ManagedUser, User } from '../../api/users.ts';
import { ManagedMark, ManagedWarning } from '../../parts/managed.tsx';
import { Person, Status } from '../../parts/names.tsx';
import { OwnerlessWarning } from '../../parts/ownerless-warning.tsx';
import { suggestUsers } from '../../parts/suggestions.ts';
import { UntoldClients } from '../../parts/untold-clients.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen, FormDialog, showDialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/fields.tsx';
import { InputError, textOf } from '../../ui/form.tsx';
import { Section } from '../../ui/layout.tsx';
import { Picker } from '../../ui/picker.tsx';
import { SearchedTable } from '../../ui/search-list.tsx';
import type { Column } from '../../ui/table.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { groups } from '../../words/groups.ts';
import { users } from '../../words/users.ts';
import { Standing } from '../users/standing.tsx';
import { distinctNames, pastedNames } from './pasted-names.ts';

type Member = (User | ManagedUser) & { readonly membershipManagedBy: ManagingSetUp | null };

function AddMembersDialog({ group }: { group: Shown }) {
  const [pasted, setPasted] = useState<readonly string[]>([]);
  const submit = async (values: FormData): Promise<string> => {
    const userIds = distinctNames([textOf(values, 'person').trim(), ...pasted]);
    if (userIds.length === 0) throw new InputError(groups.nameSomeone, 'person');
    const { addGroupMembers } = await mutateOn(group, ADD_MEMBERS, { group: group.name, userIds });
    const added = addGroupMembers.changedMembers?.length ?? 0;
    return groups.added(added, userIds.length - added);
  };
  // The API blames `userId` for an unknown name, wherever it was entered.
  const [personField, listField] = pasted.length > 0 ? [undefined, 'userId'] : ['userId', undefined];
  return (
    <FormDialog title={groups.addTo(group.name)} action={common.add} onSubmit={submit}>
      <Picker name="person" field={personField} label={common.kinds.USER} suggest={suggestUsers} />
      <Field name="userIds" field={listField} label={groups.pasteList} hint={groups.pasteHint(pasted.length)}>
        {(control) => (
          <textarea
            {...control}
            rows={7}
            spellcheck={false}
            onInput={(e) => setPasted(pastedNames(e.currentTarget.value))}
          />
        )}
      </Field>
    </FormDialog>
  );
}

export function Members({ group, mayChange }: { group: Shown; mayChange: boolean }) {
  const operation = useViewer().hasDuty('manageUsers') ? MANAGED_GROUP_MEMBERS : GROUP_MEMBERS;
  const search = async (request: PageRequest & { keyword: string }): Promise<Page<Member>> =>
    (await query(operation, { group: group.name, ...request })).groupMembers;
  const total = useLoad(async () => (await query(COUNT_MEMBERS, { group: group.name })).groupMemberCount, group);
  const remove = (user: Member): void =>
    confirmThen(
      groups.removeWarning(user.userId, group.name),
      async () => {
        await requireStillNamed(shownUser(user));
        const answer = await mutateOn(group, REMOVE_MEMBERS, { group: group.name, userIds: [user.userId] });
        requireEnded(!!answer.removeGroupMembers.changedMembers?.length);
      },
      <>
        <OwnerlessWarning after={{ memberships: [{ group: group.name, userId: user.userId }] }} />
        <ManagedWarning by={user.membershipManagedBy} />
        <UntoldClients of={{ group: group.name }} />
      </>,
    );
  const removal: Column<Member> = [
    '',
    (user) => (
      <Button tone="plain danger" about={user.userId} onClick={() => remove(user)}>
        {common.remove}
      </Button>
    ),
  ];
  const add = (): void => showDialog(<AddMembersDialog group={group} />);
  return (
    <Section
      title={groups.members}
      about={total.data ? groups.total(total.data) : undefined}
      actions={mayChange && <Button onClick={add}>{groups.addMembers}</Button>}
    >
      <SearchedTable<Member>
        label={groups.members}
        inputs={group}
        searchBy={users.searchBy}
        search={search}
        keyOf={(user) => user.userId}
        empty={isLocalGroup(group.name) ? groups.noMembers : groups.noneReported}
        columns={[
          [
            common.kinds.USER,
            (user) => (
              <span class="chips">
                <Person {...user} /> <ManagedMark by={user.membershipManagedBy} />
              </span>
            ),
          ],
          [users.email, ({ email }) => email],
          [users.status, (user) => ('standing' in user ? <Standing user={user} /> : <Status {...user} />)],
          ...(mayChange ? [removal] : []),
        ]}
      />
    </Section>
  );
}
