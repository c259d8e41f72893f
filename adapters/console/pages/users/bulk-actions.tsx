import type { ComponentChildren, VNode } from 'preact';
import { ADD_MEMBERS } from '../../api/groups.ts';
import type { PasswordLink } from '../../api/links.ts';
import { mutateOn, shownUser } from '../../api/stale.ts';
import type { ManagedUser, User } from '../../api/users.ts';
import { DELETE_USER, SET_ENABLED } from '../../api/users.ts';
import { suggestLocalGroups } from '../../parts/suggestions.ts';
import { Button } from '../../ui/button.tsx';
import { closeDialog, Dialog, FormDialog, showDialog } from '../../ui/dialog.tsx';
import { ErrorText } from '../../ui/error-text.tsx';
import { textOf } from '../../ui/form.tsx';
import { Picker } from '../../ui/picker.tsx';
import { LOCAL_SOURCE, useViewer, type Viewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { links } from '../../words/links.ts';
import { users } from '../../words/users.ts';
import { Holdings } from './holdings.tsx';
import { LinksDialog, makeLink } from './link-dialogs.tsx';

/** Something that is done to each of several people. */
interface Action {
  readonly name: string;
  readonly about: string;
  readonly isDestructive?: boolean;
  fieldsFor?(users: readonly User[]): ComponentChildren;
  obstacleFor(user: ManagedUser): string | false;
  /** A link that it gives is shown at the end. */
  run(user: User, values: FormData): Promise<PasswordLink | null>;
}

type Refused = readonly (readonly [userId: string, why: ComponentChildren])[];

function Reasons({ of }: { of: Refused }) {
  return (
    <ul class="reasons">
      {of.map(([userId, why]) => (
        <li key={userId}>
          <strong>
            <bdi>{userId}</bdi>
          </strong>{' '}
          {why}
        </li>
      ))}
    </ul>
  );
}

function outcomeOf(done: number, made: readonly PasswordLink[], refused: Refused): string | VNode {
  if (made.length > 0) return <LinksDialog made={made}>{refused.length > 0 && <Reasons of={refused} />}</LinksDialog>;
  if (refused.length === 0) return users.doneForMany(done);
  return (
    <Dialog title={users.refusedForSome}>
      <p>{users.doneForMany(done)}</p>
      <Reasons of={refused} />
      <div class="actions">
        <Button onClick={closeDialog}>{common.close}</Button>
      </div>
    </Dialog>
  );
}

/** Each person is a request of their own, so one refusal does not stop the rest. */
function BulkDialog({ action, chosen, onDone }: { action: Action; chosen: readonly ManagedUser[]; onDone(): void }) {
  const leftOut = chosen.map((user) => [user.userId, action.obstacleFor(user)] as const).filter(([, why]) => why);
  const included = chosen.filter((user) => !action.obstacleFor(user));
  const userIds = included.map(({ userId }) => userId);
  const submit = async (values: FormData): Promise<string | VNode> => {
    const made: PasswordLink[] = [];
    const errors: [string, unknown][] = [];
    for (const user of included) {
      await action.run(user, values).then(
        (link) => link && made.push(link),
        (error: unknown) => errors.push([user.userId, error]),
      );
    }
    // Nothing was done, so the choice and what was typed stay.
    if (errors[0] && errors.length === userIds.length) throw errors[0][1];
    onDone();
    return outcomeOf(
      userIds.length - errors.length,
      made,
      errors.map(([userId, error]) => [userId, <ErrorText key={userId} error={error} />]),
    );
  };
  return (
    <FormDialog
      title={users.forMany(action.name, userIds.length)}
      action={action.name}
      isDestructive={action.isDestructive}
      onSubmit={submit}
    >
      <p>
        <bdi>{userIds.join(', ')}</bdi>
      </p>
      {action.about && <p>{action.about}</p>}
      {action.fieldsFor?.(included)}
      {leftOut.length > 0 && (
        <>
          <p>{users.leftOut}</p>
          <Reasons of={leftOut} />
        </>
      )}
    </FormDialog>
  );
}

function actionsFor(viewer: Viewer): Action[] {
  const notManaged = (user: User): string | false => !viewer.mayManage(user) && users.why.superAdmin;
  const notOthers = (user: User): string | false =>
    user.userId === viewer.me.userId ? users.why.self : notManaged(user);
  const nothing = (): null => null;
  const link: Action = {
    name: users.sendLinks,
    about: users.aboutLinks,
    obstacleFor: (user) =>
      notOthers(user) || (user.source !== LOCAL_SOURCE && users.why.notLocal) || (!user.enabled && users.why.disabled),
    fieldsFor: (all) => (
      <>
        <p>{links.aboutHoldings}</p>
        {all.map((user) => (
          <Holdings key={user.userId} user={user} />
        ))}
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
      run: (user, values) =>
        mutateOn(shownUser(user), ADD_MEMBERS, { group: textOf(values, 'group'), userIds: [user.userId] }).then(
          nothing,
        ),
    },
    {
      name: users.enable,
      about: '',
      obstacleFor: notManaged,
      run: (user) => mutateOn(shownUser(user), SET_ENABLED, { userId: user.userId, enabled: true }).then(nothing),
    },
    {
      name: users.disable,
      about: users.disableWarning('').loss,
      isDestructive: true,
      obstacleFor: notOthers,
      run: (user) => mutateOn(shownUser(user), SET_ENABLED, { userId: user.userId, enabled: false }).then(nothing),
    },
    {
      name: common.delete,
      about: users.deleteWarning('').loss,
      isDestructive: true,
      obstacleFor: notOthers,
      run: (user) => mutateOn(shownUser(user), DELETE_USER, { userId: user.userId }).then(nothing),
    },
  ];
}

export function BulkActions({ chosen, onDone }: { chosen: readonly ManagedUser[]; onDone(): void }) {
  return (
    <>
      <span role="status">{users.selected(chosen.length)}</span>
      {actionsFor(useViewer()).map((action) => {
        const obstacles = chosen.map(action.obstacleFor);
        const open = (): void => showDialog(<BulkDialog action={action} chosen={chosen} onDone={onDone} />);
        return (
          <Button key={action.name} obstacle={obstacles.every(Boolean) && obstacles[0]} onClick={open}>
            {action.name}
          </Button>
        );
      })}
    </>
  );
}
