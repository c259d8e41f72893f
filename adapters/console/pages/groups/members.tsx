import { useState } from 'preact/hooks';
import { query } from '../../api/client.ts';
import { ADD_MEMBERS, GROUP_MEMBERS, REMOVE_MEMBERS } from '../../api/groups.ts';
import { mutateOn, requireStillNamed, type Shown, shownUser } from '../../api/stale.ts';
import type { User } from '../../api/users.ts';
import { Person, Status } from '../../parts/names.tsx';
import { suggestUsers } from '../../parts/suggestions.ts';
import { Button } from '../../ui/button.tsx';
import { confirmThen, FormDialog, showDialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/fields.tsx';
import { InputError, textOf } from '../../ui/form.tsx';
import { Section } from '../../ui/layout.tsx';
import { Picker } from '../../ui/picker.tsx';
import { type Column, PagedTable } from '../../ui/table.tsx';
import { common } from '../../words/common.ts';
import { groups } from '../../words/groups.ts';
import { users } from '../../words/users.ts';
import { pastedNames } from './pasted-names.ts';

function AddMembersDialog({ group }: { group: Shown }) {
  const [pasted, setPasted] = useState<readonly string[]>([]);
  const submit = async (values: FormData): Promise<string> => {
    const userIds = [...new Set([textOf(values, 'person').trim(), ...pasted])].filter(Boolean);
    if (userIds.length === 0) throw new InputError(groups.nameSomeone, 'person');
    await mutateOn(group, ADD_MEMBERS, { group: group.name, userIds });
    return groups.added(userIds.length);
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
  const remove = (user: User): void =>
    confirmThen(groups.removeWarning(user.userId, group.name), async () => {
      await requireStillNamed(shownUser(user));
      await mutateOn(group, REMOVE_MEMBERS, { group: group.name, userIds: [user.userId] });
    });
  const removal: Column<User> = [
    '',
    (user) => (
      <Button tone="plain danger" about={user.userId} onClick={() => remove(user)}>
        {common.remove}
      </Button>
    ),
  ];
  const add = (): void => showDialog(<AddMembersDialog group={group} />);
  return (
    <Section title={groups.members} actions={mayChange && <Button onClick={add}>{groups.addMembers}</Button>}>
      <PagedTable<User>
        label={groups.members}
        inputs={group}
        load={async (page) => (await query(GROUP_MEMBERS, { group: group.name, ...page })).groupMembers}
        keyOf={(user) => user.userId}
        empty={groups.noMembers}
        columns={[
          [common.kinds.USER, (user) => <Person {...user} />],
          [users.email, ({ email }) => email],
          [users.status, (user) => <Status {...user} />],
          ...(mayChange ? [removal] : []),
        ]}
      />
    </Section>
  );
}
