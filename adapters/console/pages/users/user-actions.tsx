import { RESET_FACTORS } from '../../api/factors.ts';
import { mutateOn, shownUser } from '../../api/stale.ts';
import type { ManagedUser, Obstacle, User } from '../../api/users.ts';
import { DELETE_USER, GRANT_AUTHORITY, REVOKE_AUTHORITY, SET_ENABLED } from '../../api/users.ts';
import { ManagedNotice } from '../../parts/managed.tsx';
import { DemotionWarnings, ShutOutWarnings } from '../../parts/ownerless-warning.tsx';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen, showDialog } from '../../ui/dialog.tsx';
import { ConfirmSignInLink } from '../../ui/error-text.tsx';
import { LOCAL_SOURCE, useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { factors } from '../../words/factors.ts';
import { leaver } from '../../words/leavers.ts';
import { links } from '../../words/links.ts';
import { ownership } from '../../words/ownership.ts';
import { users } from '../../words/users.ts';
import { LetInDialog } from './holdings.tsx';
import { ResetLinkDialog } from './link-dialogs.tsx';
import { EditUserDialog, MoveUserDialog, ResetPasswordDialog } from './user-dialogs.tsx';

export interface Managed {
  readonly user: ManagedUser;
  /** Why the viewer may not set their password. */
  readonly obstacle: Obstacle;
}

const SUPER_ADMIN = 'ROLE_super_admin';

const wordsOf = (obstacle: Obstacle): string | undefined =>
  obstacle ? (obstacle.needsNewSignIn ? common.notRecent : users.why.holdsMore) : undefined;

/** Says beforehand why some of the page's buttons are missing or would be refused. */
export function Limits({ user, obstacle }: Managed) {
  const viewer = useViewer();
  if (!viewer.hasAccounts) return null;
  if (user.userId === viewer.me.userId) return <p class="hint limits">{users.why.self}</p>;
  if (!viewer.mayManage(user)) return <p class="hint limits">{users.why.superAdmin}</p>;
  const hasReset = user.source === LOCAL_SOURCE || user.standing?.hasSecondFactor;
  if (!obstacle || !hasReset) return null;
  return (
    <p class="hint limits">
      {wordsOf(obstacle)} {obstacle.needsNewSignIn && <ConfirmSignInLink />}
    </p>
  );
}

function Resets({ user, obstacle }: Managed) {
  const { userId, standing, enabled } = user;
  const isLocal = useViewer().hasLocalAccounts && user.source === LOCAL_SOURCE;
  const why = wordsOf(obstacle);
  const linkTitle = !standing?.isUnclaimed ? links.resetLink : standing.invitedUntil ? links.inviteAgain : links.invite;
  const resetFactors = (): void =>
    confirmThen(factors.resetWarning(userId, !isLocal || !!standing?.hasPassword), () =>
      mutateOn(shownUser(user), RESET_FACTORS, { userId }),
    );
  return (
    <>
      {isLocal && (
        <>
          <Button
            obstacle={why ?? (!enabled && users.why.disabled)}
            onClick={() => showDialog(<ResetLinkDialog user={user} title={linkTitle} />)}
          >
            {linkTitle}
          </Button>
          <Button obstacle={why} onClick={() => showDialog(<ResetPasswordDialog user={user} />)}>
            {users.resetPassword}
          </Button>
        </>
      )}
      {standing?.hasSecondFactor && (
        <Button obstacle={why} onClick={resetFactors}>
          {factors.reset}
        </Button>
      )}
    </>
  );
}

function AdminSwitch({ user }: { user: User }) {
  const { userId, isSuperAdmin, authorities } = user;
  const change = { userId, authority: SUPER_ADMIN };
  if (!isSuperAdmin) {
    return (
      <Button
        onClick={() =>
          confirmThen(users.adminWarning(userId), () => mutateOn(shownUser(user), GRANT_AUTHORITY, change))
        }
      >
        {users.makeAdmin}
      </Button>
    );
  }
  const demote = (): void =>
    confirmThen(
      users.authorityWarning(userId, SUPER_ADMIN),
      () => mutateOn(shownUser(user), REVOKE_AUTHORITY, change),
      <DemotionWarnings userIds={[userId]} />,
    );
  return (
    <Button obstacle={!authorities.includes(SUPER_ADMIN) && users.why.bySetting} onClick={demote}>
      {users.removeAdmin}
    </Button>
  );
}

export function UserActions({ user, obstacle }: Managed) {
  const { me, setup, hasLocalAccounts } = useViewer();
  const { userId } = user;
  const isSelf = userId === me.userId;
  const emailObstacle = !isSelf && (setup.sendsMail || setup.isStrict) ? wordsOf(obstacle) : undefined;
  const edit = hasLocalAccounts && user.source === LOCAL_SOURCE && (
    <Button onClick={() => showDialog(<EditUserDialog user={user} emailObstacle={emailObstacle} />)}>
      {common.edit}
    </Button>
  );
  if (isSelf) return <>{edit}</>;

  const sources = setup.sources.filter((source) => source !== user.source);
  const setEnabled = (enabled: boolean) => mutateOn(shownUser(user), SET_ENABLED, { userId, enabled });
  const letIn = () => setEnabled(true).then(() => users.enabled(userId));
  const enable = () =>
    showDialog(<LetInDialog user={user} title={ownership.enableTitle(userId)} action={users.enable} letIn={letIn} />);
  const disable = () =>
    confirmThen(users.disableWarning(userId), () => setEnabled(false), <ShutOutWarnings userIds={[userId]} />);
  const remove = () =>
    confirmThen(
      users.deleteWarning(userId),
      () => mutateOn(shownUser(user), DELETE_USER, { userId }).then(() => navigate(hrefOf('users'))),
      <>
        <ManagedNotice by={user.managedBy} />
        <ShutOutWarnings userIds={[userId]} />
      </>,
    );
  return (
    <>
      {edit}
      <Resets user={user} obstacle={obstacle} />
      {me.isSuperAdmin && <AdminSwitch user={user} />}
      {me.isSuperAdmin && sources.length > 0 && (
        <Button onClick={() => showDialog(<MoveUserDialog user={user} sources={sources} />)}>
          {users.changeSource}
        </Button>
      )}
      <Button onClick={user.enabled ? disable : enable}>{user.enabled ? users.disable : users.enable}</Button>
      <Button onClick={() => navigate(hrefOf('users', { id: userId, view: 'leaver' }))}>{leaver.open}</Button>
      <Button tone="danger" onClick={remove}>
        {common.delete}
      </Button>
    </>
  );
}
