import { mutate, query } from '../../api/client.ts';
import { useLoad } from '../../api/use-load.ts';
import { DELETE_USER, FIND_USER, SET_ENABLED, type User } from '../../api/users.ts';
import { Found } from '../../parts/found.tsx';
import { Entitlements, Grants } from '../../parts/grants.tsx';
import { Profile } from '../../parts/profile.tsx';
import { Sessions } from '../../parts/sessions.tsx';
import { Tokens } from '../../parts/tokens.tsx';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen, showDialog } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { toast, toastError } from '../../ui/toast.tsx';
import { LOCAL_SOURCE, useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { users } from '../../words/users.ts';
import { Authorities, Memberships } from './labels.tsx';
import { EditUserDialog, MoveUserDialog, ResetPasswordDialog } from './user-dialogs.tsx';

function Actions({ user }: { user: User }) {
  const { me, setup, hasLocalAccounts } = useViewer();
  const { userId } = user;
  const isLocal = hasLocalAccounts && user.source === LOCAL_SOURCE;
  const edit = isLocal && <Button onClick={() => showDialog(<EditUserDialog user={user} />)}>{common.edit}</Button>;
  if (userId === me.userId) return <>{edit}</>;

  const sources = setup.sources.filter((source) => source !== user.source);
  const setEnabled = (enabled: boolean) => mutate(SET_ENABLED, { userId, enabled });
  const enable = () => setEnabled(true).then(() => toast(users.enabled(userId)), toastError);
  const disable = () => confirmThen(users.disableWarning(userId), () => setEnabled(false));
  const remove = () =>
    confirmThen(users.deleteWarning(userId), () =>
      mutate(DELETE_USER, { userId }).then(() => navigate(hrefOf('users'))),
    );
  return (
    <>
      {edit}
      {isLocal && (
        <Button onClick={() => showDialog(<ResetPasswordDialog userId={userId} />)}>{users.resetPassword}</Button>
      )}
      {me.isSuperAdmin && sources.length > 0 && (
        <Button onClick={() => showDialog(<MoveUserDialog userId={userId} sources={sources} />)}>
          {users.changeSource}
        </Button>
      )}
      <Button onClick={user.enabled ? disable : enable}>{user.enabled ? users.disable : users.enable}</Button>
      <Button tone="danger" onClick={remove}>
        {common.delete}
      </Button>
    </>
  );
}

function Details({ user }: { user: User }) {
  const viewer = useViewer();
  const { userId } = user;
  const mayManage = viewer.hasAccounts && viewer.mayManage(user);
  return (
    <>
      <Heading title={user.name} parent="users">
        {mayManage && <Actions user={user} />}
      </Heading>
      <Profile user={user} />
      {viewer.hasAccounts && (
        <>
          <div class="halves">
            <Memberships user={user} />
            <Authorities user={user} />
          </div>
          <Grants of={{ kind: 'USER', name: userId }} />
        </>
      )}
      <Entitlements userId={userId} title={users.whatTheyMayDo} />
      {mayManage && <Sessions userId={userId} />}
      {mayManage && <Tokens userId={userId} />}
    </>
  );
}

export function UserPage({ id }: { id: string }) {
  const loading = useLoad(async () => (await query(FIND_USER, { userId: id })).user, id);
  return (
    <Found id={id} parent="users" from={loading}>
      {(user) => <Details user={user} />}
    </Found>
  );
}
