import type { User } from '../api/users.ts';
import { Facts } from '../ui/layout.tsx';
import { common } from '../words/common.ts';
import { users } from '../words/users.ts';
import { Status } from './names.tsx';

export function Profile({ user, withGroups }: { user: User; withGroups?: boolean }) {
  return (
    <div class="panel">
      <Facts
        of={[
          [users.username, user.userId],
          [users.displayName, user.name],
          [users.email, user.email],
          [users.source, users.sourceName(user.source)],
          [users.status, <Status key="status" {...user} />],
          ...(withGroups ? [[common.pages.groups, user.groups.join(', ')] as const] : []),
        ]}
      />
    </div>
  );
}
