import { ALL_ROLE_CONFLICTS, LEAVERS_TOKENS, OVERDUE_REVIEWS, UNUSED_GRANTS } from '../../api/overview.ts';
import { RevokeButton } from '../../parts/grants.tsx';
import { RoleName, ScopeChips, SubjectName } from '../../parts/names.tsx';
import { Link } from '../../router.tsx';
import { Time } from '../../ui/time.tsx';
import { access } from '../../words/access.ts';
import { common } from '../../words/common.ts';
import { overview } from '../../words/overview.ts';
import { reviews } from '../../words/reviews.ts';
import { roles } from '../../words/roles.ts';
import { tokens } from '../../words/tokens.ts';
import { CONFLICT_COLUMNS } from '../portals/roles/conflicts.tsx';
import { Line } from './line.tsx';

export function UnusedLine() {
  return (
    <Line
      {...overview.unused}
      operation={UNUSED_GRANTS}
      keyOf={({ grant }) => grant.id}
      columns={[
        [access.who, ({ grant }) => <SubjectName {...grant.subject} />],
        [common.role, ({ grant }) => <RoleName role={grant.role} />],
        [common.scope, ({ grant }) => <ScopeChips scope={grant.scope} role={grant.role} />],
        [tokens.lastUsed, ({ lastUsedAt }) => (lastUsedAt ? <Time at={lastUsedAt} /> : overview.notOnRecord)],
        ['', ({ grant }) => <RevokeButton grant={grant} />],
      ]}
    />
  );
}

export function TokensLine() {
  return (
    <Line
      {...overview.tokens}
      operation={LEAVERS_TOKENS}
      keyOf={({ service }) => service}
      columns={[
        [common.kinds.SERVICE, ({ service }) => <SubjectName kind="SERVICE" name={service} />],
        [tokens.title, (it) => <bdi>{it.tokens.map(({ name, hint }) => `${name} (…${hint})`).join(', ')}</bdi>],
        [overview.madeBy, ({ leavers }) => <bdi>{leavers.join(', ')}</bdi>],
      ]}
    />
  );
}

export function ConflictsLine() {
  return (
    <Line
      title={roles.conflicts}
      about={overview.conflicts}
      operation={ALL_ROLE_CONFLICTS}
      keyOf={({ holder, grants }) => `${holder} ${grants[0]?.id}`}
      columns={CONFLICT_COLUMNS}
    />
  );
}

export function ReviewsLine() {
  return (
    <Line
      {...overview.reviews}
      operation={OVERDUE_REVIEWS}
      keyOf={({ id }) => id}
      columns={[
        [
          common.name,
          ({ id, name }) => (
            <Link to="reviews" params={{ id }}>
              <bdi>{name}</bdi>
            </Link>
          ),
        ],
        [reviews.due, ({ dueAt }) => <Time at={dueAt} />],
      ]}
    />
  );
}
