import { ADMINS_WITHOUT_FACTOR, DORMANT_ACCOUNTS } from '../../api/overview.ts';
import { Person, Status } from '../../parts/names.tsx';
import { Link } from '../../router.tsx';
import { Time } from '../../ui/time.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { leaver } from '../../words/leavers.ts';
import { overview } from '../../words/overview.ts';
import { users } from '../../words/users.ts';
import { Line } from './line.tsx';

export function AdminsLine() {
  const { me } = useViewer();
  return (
    <Line
      {...overview.admins}
      operation={ADMINS_WITHOUT_FACTOR}
      keyOf={({ userId }) => userId}
      columns={[
        [common.kinds.USER, (user) => <Person {...user} />],
        [users.status, (user) => <Status enabled {...user} />],
        [
          '',
          ({ userId, email }) =>
            userId === me.userId ? (
              <Link to="account">{overview.addYours}</Link>
            ) : (
              email && <a href={`mailto:${encodeURIComponent(email).replace('%40', '@')}`}>{email}</a>
            ),
        ],
      ]}
    />
  );
}

export function DormantLine() {
  const { me } = useViewer();
  return (
    <Line
      {...overview.dormant}
      operation={DORMANT_ACCOUNTS}
      keyOf={({ userId }) => userId}
      columns={[
        [common.kinds.USER, (user) => <Person {...user} />],
        [
          users.lastSignIn,
          ({ standing }) => (standing?.lastSignInAt ? <Time at={standing.lastSignInAt} /> : overview.notOnRecord),
        ],
        [
          '',
          ({ userId, isSuperAdmin }) =>
            isSuperAdmin && !me.isSuperAdmin ? (
              overview.askAdmin
            ) : (
              <Link to="users" params={{ id: userId, view: 'leaver' }}>
                {leaver.open}
              </Link>
            ),
        ],
      ]}
    />
  );
}
