import { query } from '../../api/client.ts';
import { shownUser } from '../../api/stale.ts';
import { useLoad } from '../../api/use-load.ts';
import { FIND_MANAGED_USER } from '../../api/users.ts';
import { AuditButton } from '../../parts/audit-button.tsx';
import { Found } from '../../parts/found.tsx';
import { Entitlements, Grants } from '../../parts/grants.tsx';
import { ManagedNotice } from '../../parts/managed.tsx';
import { OfflineAccess } from '../../parts/offline-access.tsx';
import { Profile } from '../../parts/profile.tsx';
import { Sessions } from '../../parts/sessions.tsx';
import { Tokens } from '../../parts/tokens.tsx';
import { useParam } from '../../router.tsx';
import { Heading } from '../../ui/layout.tsx';
import { exactTime } from '../../ui/time.tsx';
import { useViewer } from '../../viewer.ts';
import { factors } from '../../words/factors.ts';
import { users } from '../../words/users.ts';
import { TryAddress } from '../portals/try-address.tsx';
import { Authorities, Memberships } from './labels.tsx';
import { LeaverPage } from './leaver-page.tsx';
import { Refusals } from './refusals.tsx';
import { FactorStatus, LastSignIn, Standing } from './standing.tsx';
import type { Managed } from './user-actions.tsx';
import { Limits, UserActions } from './user-actions.tsx';

function Details({ user, obstacle }: Managed) {
  const viewer = useViewer();
  const { userId } = user;
  const lockedOutUntil = user.standing?.lockedOutUntil;
  const mayManage = viewer.hasAccounts && viewer.mayManage(user);
  return (
    <>
      <Heading title={user.name} parent="users">
        <AuditButton about={userId} />
        {mayManage && <UserActions user={user} obstacle={obstacle} />}
      </Heading>
      <ManagedNotice by={user.managedBy} />
      <Limits user={user} obstacle={obstacle} />
      {lockedOutUntil && <p class="notice warning">{users.aboutLockOut(exactTime(lockedOutUntil))}</p>}
      <Profile
        user={user}
        status={<Standing user={user} />}
        more={
          viewer.hasAccounts
            ? [
                [factors.status, <FactorStatus key="factor" {...user} />],
                [users.lastSignIn, <LastSignIn key="last" {...user} />],
              ]
            : []
        }
      />
      {viewer.hasAccounts && (
        <>
          <div class="halves">
            <Memberships user={user} />
            <Authorities user={user} />
          </div>
          <Grants of={shownUser(user)} />
        </>
      )}
      <Entitlements userId={userId} title={users.whatTheyMayDo} />
      {viewer.hasAccounts && <Refusals userId={userId} />}
      <TryAddress userId={userId} />
      {mayManage && <Sessions user={user} />}
      {mayManage && <OfflineAccess userId={user.userId} />}
      {mayManage && <Tokens userId={userId} />}
    </>
  );
}

export function UserPage({ id }: { id: string }) {
  return useParam('view') === 'leaver' ? <LeaverPage id={id} /> : <ManagedUserPage id={id} />;
}

function ManagedUserPage({ id }: { id: string }) {
  const loading = useLoad(async () => {
    const { user, obstacleToReset: obstacle } = await query(FIND_MANAGED_USER, { userId: id });
    return user && { user, obstacle };
  }, id);
  return (
    <Found id={id} parent="users" from={loading}>
      {(managed) => <Details {...managed} />}
    </Found>
  );
}
