import { ENTITLEMENTS, GRANTS, type Grant } from '../../api/access.ts';
import { query } from '../../api/client.ts';
import { SUSPENDED_GRANTS } from '../../api/ownership.ts';
import { LARGEST_PAGE, type Page } from '../../api/paging.ts';
import { requireSameRecord, shownUser } from '../../api/stale.ts';
import { FIND_MANAGED_USER, type ManagedUser, type User } from '../../api/users.ts';
import { Origin, ScopeChips } from '../../parts/names.tsx';
import { requireAsInSnapshot, Snapshot } from '../../parts/snapshot.tsx';
import { FormDialog } from '../../ui/dialog.tsx';
import { Badge, Facts } from '../../ui/layout.tsx';
import { audit } from '../../words/audit.ts';
import { common } from '../../words/common.ts';
import { links } from '../../words/links.ts';
import { ownership } from '../../words/ownership.ts';
import { users } from '../../words/users.ts';

/** Their own and their groups'. A super admin's entitlements say only "everything", so theirs are asked for by holder. */
async function grantsOf({ userId, enabled, standing, isSuperAdmin, groups }: ManagedUser): Promise<Page<Grant>> {
  if (!enabled || standing?.hindrance) {
    const { suspendedGrants } = await query(SUSPENDED_GRANTS, { userId, limit: LARGEST_PAGE });
    if (!enabled || suspendedGrants.items.length > 0) return suspendedGrants;
  }
  if (!isSuperAdmin) {
    const { items, hasMore } = (await query(ENTITLEMENTS, { userId, limit: LARGEST_PAGE })).entitlements;
    return { items: items.flatMap(({ grant }) => grant ?? []), hasMore };
  }
  const holders = [{ user: userId }, ...groups.map((group) => ({ group }))];
  const pages = await Promise.all(holders.map((subject) => query(GRANTS, { subject, limit: LARGEST_PAGE })));
  return { items: pages.flatMap(({ grants }) => grants.items), hasMore: pages.some(({ grants }) => grants.hasMore) };
}

async function holdingsOf(shown: User) {
  const { userId } = shown;
  const user = requireSameRecord(shownUser(shown), (await query(FIND_MANAGED_USER, { userId })).user);
  const { items: grants, hasMore } = await grantsOf(user);
  const { name, email, isSuperAdmin, groups, standing } = user;
  return { name, email, isSuperAdmin, groups, isUnclaimed: standing?.isUnclaimed, grants, hasMore };
}

/** What the account gives to whoever opens a link to it, or gets back when it is enabled. */
export function Holdings({ user }: { user: User }) {
  return (
    <Snapshot name={user.userId} load={() => holdingsOf(user)}>
      {({ name, email, isSuperAdmin, groups, grants, hasMore }) => (
        <div class="holdings">
          <Facts
            of={[
              [common.kinds.USER, name === user.userId ? name : `${name} (${user.userId})`],
              [users.email, email],
              [common.superAdmin, isSuperAdmin ? <Badge tone="warning">{links.isSuperAdmin}</Badge> : audit.no],
              [common.pages.groups, groups.join(', ')],
              [
                links.roles,
                grants.length > 0 && [
                  ...grants.map((grant) => (
                    <div key={grant.id} class="chips">
                      <Origin grant={grant} /> <ScopeChips scope={grant.scope} role={grant.role} />
                    </div>
                  )),
                  hasMore && links.moreRoles,
                ],
              ],
            ]}
          />
        </div>
      )}
    </Snapshot>
  );
}

export async function requireHoldingsAsShown(user: User, values: FormData): Promise<void> {
  requireAsInSnapshot(values, user.userId, await holdingsOf(user));
}

interface LetInProps {
  readonly user: User;
  readonly title: string;
  readonly action: string;
  letIn(): Promise<string>;
}

/** Shows what someone who is shut out gets back, and lets them in only while that is so. */
export function LetInDialog({ user, title, action, letIn }: LetInProps) {
  return (
    <FormDialog title={title} action={action} onSubmit={(values) => requireHoldingsAsShown(user, values).then(letIn)}>
      <p>{ownership.aboutEnabling}</p>
      <Holdings user={user} />
    </FormDialog>
  );
}
