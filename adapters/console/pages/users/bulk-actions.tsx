import { ADD_MEMBERS } from '../../api/groups.ts';
import { mutateOn, shownUser } from '../../api/stale.ts';
import type { ManagedUser, User } from '../../api/users.ts';
import { DELETE_USER, SET_ENABLED } from '../../api/users.ts';
import { ShutOutWarnings } from '../../parts/ownerless-warning.tsx';
import { suggestLocalGroups } from '../../parts/suggestions.ts';
import { BulkBar } from '../../ui/bulk.tsx';
import { Button } from '../../ui/button.tsx';
import { showDialog } from '../../ui/dialog.tsx';
import { textOf } from '../../ui/form.tsx';
import { Picker } from '../../ui/picker.tsx';
import { LOCAL_SOURCE, useViewer, type Viewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { links } from '../../words/links.ts';
import { ownership } from '../../words/ownership.ts';
import { users } from '../../words/users.ts';
import { type Action, BulkDialog } from './bulk-dialog.tsx';
import { Holdings, requireHoldingsAsShown } from './holdings.tsx';
import { makeLink } from './link-dialogs.tsx';

const warningsOf = (all: readonly User[]) => <ShutOutWarnings userIds={all.map(({ userId }) => userId)} />;
const holdingsOf = (all: readonly User[]) => all.map((user) => <Holdings key={user.userId} user={user} />);

function actionsFor(viewer: Viewer): Action[] {
  const notManaged = (user: User): string | false => !viewer.mayManage(user) && users.why.superAdmin;
  const notOthers = (user: User): string | false =>
    user.userId === viewer.me.userId ? users.why.self : notManaged(user);
  // It is sent whatever the list showed, since that may be out of date.
  const setEnabled = (user: User, enabled: boolean): Promise<boolean> =>
    mutateOn(shownUser(user), SET_ENABLED, { userId: user.userId, enabled }).then(() => user.enabled !== enabled);
  const link: Action = {
    name: users.sendLinks,
    about: users.aboutLinks,
    obstacleFor: (user) =>
      notOthers(user) || (user.source !== LOCAL_SOURCE && users.why.notLocal) || (!user.enabled && users.why.disabled),
    fieldsFor: (all) => (
      <>
        <p>{links.aboutHoldings}</p>
        {holdingsOf(all)}
      </>
    ),
    run: makeLink,
  };
  return [
    ...(viewer.hasLocalAccounts ? [link] : []),
    {
      name: users.addToGroup,
      about: '',
      fieldsFor: () => <Picker name="group" label={common.kinds.GROUP} suggest={suggestLocalGroups} required />,
      obstacleFor: () => false,
      async run(user, values) {
        const change = { group: textOf(values, 'group'), userIds: [user.userId] };
        return !!(await mutateOn(shownUser(user), ADD_MEMBERS, change)).addGroupMembers.changedMembers?.length;
      },
    },
    {
      name: users.enable,
      about: ownership.aboutEnabling,
      fieldsFor: holdingsOf,
      obstacleFor: notManaged,
      run: (user, values) => requireHoldingsAsShown(user, values).then(() => setEnabled(user, true)),
    },
    {
      name: users.disable,
      about: users.disableWarning('').loss,
      fieldsFor: warningsOf,
      isDestructive: true,
      obstacleFor: notOthers,
      run: (user) => setEnabled(user, false),
    },
    {
      name: common.delete,
      about: users.deleteWarning('').loss,
      fieldsFor: warningsOf,
      isDestructive: true,
      obstacleFor: notOthers,
      run: (user) => mutateOn(shownUser(user), DELETE_USER, { userId: user.userId }).then(() => true),
    },
  ];
}

interface Props {
  readonly chosen: readonly ManagedUser[];
  /** How many of them are on other pages. */
  readonly elsewhere: number;
  /** Takes every tick away but theirs. */
  keepOnly(people: readonly ManagedUser[]): void;
}

export function BulkActions({ chosen, elsewhere, keepOnly }: Props) {
  return (
    <BulkBar label={users.withSelected} status={users.selected(chosen.length, elsewhere)} onClear={() => keepOnly([])}>
      {actionsFor(useViewer()).map((action) => {
        const obstacles = chosen.map(action.obstacleFor);
        const open = (): void => showDialog(<BulkDialog action={action} chosen={chosen} onDone={keepOnly} />);
        return (
          <Button key={action.name} obstacle={obstacles.every(Boolean) && obstacles[0]} onClick={open}>
            {action.name}
          </Button>
        );
      })}
    </BulkBar>
  );
}
