import type { VNode } from 'preact';
import { query } from '../../api/client.ts';
import type { Page, PageRequest } from '../../api/paging.ts';
import type { ManagedUser } from '../../api/users.ts';
import { LIST_ACCOUNTS, LIST_PEOPLE } from '../../api/users.ts';
import { Person } from '../../parts/names.tsx';
import { Tick, TickAll } from '../../ui/bulk.tsx';
import { Button } from '../../ui/button.tsx';
import { showDialog } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { useKeyword } from '../../ui/search-list.tsx';
import { PagedTable } from '../../ui/table.tsx';
import { useTicks } from '../../ui/use-ticks.ts';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { factors } from '../../words/factors.ts';
import { importing } from '../../words/import.ts';
import { links } from '../../words/links.ts';
import { users } from '../../words/users.ts';
import { BulkActions } from './bulk-actions.tsx';
import { ImportDialog } from './import-dialog.tsx';
import { InviteDialog } from './link-dialogs.tsx';
import { FactorStatus, LastSignIn, Standing } from './standing.tsx';
import { NewUserDialog } from './user-dialogs.tsx';
import { filtersOf, UserFilters, useFilterParams } from './user-filters.tsx';

/** A tick must not pass to a namesake when the list loads again. */
const idOf = ({ uid, userId }: ManagedUser): string => uid ?? userId;

function People() {
  const { hasAccounts } = useViewer();
  const [keyword, params] = [useKeyword(), useFilterParams()];
  const ticks = useTicks(idOf, [keyword, params]);
  const { shown, chosen } = ticks;

  const load = async (page: PageRequest): Promise<Page<ManagedUser>> => {
    const filters = filtersOf(params);
    if (!filters) return (await query(LIST_PEOPLE, { keyword, ...page })).searchUsers;
    return (await query(LIST_ACCOUNTS, { keyword, ...filters, ...page })).accounts;
  };
  const selectable = (user: ManagedUser): VNode => (
    <span class="selectable">
      {hasAccounts && <Tick ticks={ticks} row={user} about={user.userId} />}
      <Person {...user} />
    </span>
  );
  return (
    <div class="panel people">
      <UserFilters />
      {hasAccounts && <TickAll ticks={ticks} rows={shown} />}
      <PagedTable
        label={common.pages.users}
        inputs={[keyword, params]}
        load={load}
        onShown={ticks.onShown}
        keyOf={(user) => user.userId}
        empty={params.some(Boolean) ? users.noneInFilter : keyword ? common.nothingMatches(keyword) : users.none}
        columns={[
          [common.kinds.USER, selectable],
          [users.email, ({ email }) => email],
          [common.pages.groups, ({ groups }) => common.someOf(groups)],
          [users.source, ({ source }) => users.sourceName(source)],
          [users.status, (user) => <Standing user={user} />],
          [factors.status, (user) => <FactorStatus {...user} />],
          [users.lastSignIn, (user) => <LastSignIn {...user} />],
        ]}
      />
      {chosen.length > 0 && (
        <BulkActions
          chosen={chosen}
          elsewhere={chosen.filter((user) => !shown.includes(user)).length}
          keepOnly={ticks.keepOnly}
        />
      )}
    </div>
  );
}

export function UserList() {
  const { me, hasLocalAccounts } = useViewer();
  return (
    <>
      <Heading title={common.pages.users} about={users.about}>
        {hasLocalAccounts && me.isSuperAdmin && (
          <Button onClick={() => showDialog(<ImportDialog />)}>{importing.open}</Button>
        )}
        {hasLocalAccounts && (
          <>
            <Button onClick={() => showDialog(<NewUserDialog />)}>{users.newUser}</Button>
            <Button tone="primary" onClick={() => showDialog(<InviteDialog />)}>
              {links.invite}
            </Button>
          </>
        )}
      </Heading>
      <People />
    </>
  );
}
