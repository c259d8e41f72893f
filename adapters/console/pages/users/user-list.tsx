import { query } from '../../api/client.ts';
import { SEARCH_USERS } from '../../api/users.ts';
import { Person, Status } from '../../parts/names.tsx';
import { Button } from '../../ui/button.tsx';
import { showDialog } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { SearchList } from '../../ui/search-list.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { importing } from '../../words/import.ts';
import { users } from '../../words/users.ts';
import { ImportDialog } from './import-dialog.tsx';
import { NewUserDialog } from './user-dialogs.tsx';

export function UserList() {
  const { me, hasLocalAccounts } = useViewer();
  return (
    <>
      <Heading title={common.pages.users} about={users.about}>
        {hasLocalAccounts && me.isSuperAdmin && (
          <Button onClick={() => showDialog(<ImportDialog />)}>{importing.open}</Button>
        )}
        {hasLocalAccounts && (
          <Button tone="primary" onClick={() => showDialog(<NewUserDialog />)}>
            {users.newUser}
          </Button>
        )}
      </Heading>
      <SearchList
        searchBy={users.searchBy}
        label={common.pages.users}
        search={async (request) => (await query(SEARCH_USERS, { ...request, includeDisabled: true })).searchUsers}
        keyOf={(user) => user.userId}
        empty={users.none}
        columns={[
          [common.kinds.USER, (user) => <Person {...user} />],
          [users.email, ({ email }) => email],
          [common.pages.groups, ({ groups }) => common.someOf(groups)],
          [users.source, ({ source }) => users.sourceName(source)],
          [users.status, (user) => <Status {...user} />],
        ]}
      />
    </>
  );
}
