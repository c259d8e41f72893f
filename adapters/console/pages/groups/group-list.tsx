import { mutate, query } from '../../api/client.ts';
import { CREATE_GROUP, EVERYONE, SEARCH_GROUPS } from '../../api/groups.ts';
import { ManagedMark } from '../../parts/managed.tsx';
import { SubjectLink } from '../../parts/names.tsx';
import { suggestUsers } from '../../parts/suggestions.ts';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { FormDialog, showDialog } from '../../ui/dialog.tsx';
import { TextField } from '../../ui/fields.tsx';
import { textOf } from '../../ui/form.tsx';
import { Heading } from '../../ui/layout.tsx';
import { Picker } from '../../ui/picker.tsx';
import { SearchList, useKeyword } from '../../ui/search-list.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { groups } from '../../words/groups.ts';

export const managerIn = (values: FormData): string | undefined => textOf(values, 'manager').trim() || undefined;

export function ManagerField({ initial }: { initial?: string | null }) {
  const words = { label: groups.manager, hint: groups.managerHint };
  return <Picker name="manager" field="userId" suggest={suggestUsers} initial={initial} {...words} />;
}

async function createGroup(values: FormData): Promise<string> {
  const { name } = (await mutate(CREATE_GROUP, { name: textOf(values, 'name'), manager: managerIn(values) }))
    .createGroup;
  navigate(hrefOf('groups', { id: name }));
  return common.created(name);
}

function NewGroupDialog() {
  return (
    <FormDialog title={groups.newGroup} action={common.create} onSubmit={createGroup}>
      <TextField name="name" label={common.name} required />
      <ManagerField />
    </FormDialog>
  );
}

export function GroupList() {
  const viewer = useViewer();
  const keyword = useKeyword();
  return (
    <>
      <Heading title={common.pages.groups} about={groups.about}>
        {viewer.runsGroups && (
          <Button tone="primary" onClick={() => showDialog(<NewGroupDialog />)}>
            {groups.newGroup}
          </Button>
        )}
      </Heading>
      <SearchList
        label={common.pages.groups}
        search={async (request) => (await query(SEARCH_GROUPS, request)).groups}
        keyOf={(group) => group.name}
        empty={groups.none}
        columns={[
          [
            common.name,
            ({ name, managedBy }) => (
              <>
                <SubjectLink kind="GROUP" name={name} /> <ManagedMark by={managedBy} />
              </>
            ),
          ],
          [groups.manager, ({ manager }) => manager && <SubjectLink kind="USER" name={manager} />],
        ]}
      />
      <p class="muted">
        {keyword.includes(':') ? groups.outsideGroup : groups.builtInGroup}
        <SubjectLink kind="GROUP" name={keyword.includes(':') ? keyword : EVERYONE} />
      </p>
    </>
  );
}
