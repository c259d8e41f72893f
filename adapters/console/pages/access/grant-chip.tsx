import type { Grant } from '../../api/access.ts';
import { RevokeButton } from '../../parts/grants.tsx';
import { ManagedNotice } from '../../parts/managed.tsx';
import { Expiry, Giver, HeldRole, ScopeChips, scopeText, useRoleClass } from '../../parts/names.tsx';
import { Button } from '../../ui/button.tsx';
import { closeDialog, Dialog, showDialog } from '../../ui/dialog.tsx';
import { Facts } from '../../ui/layout.tsx';
import { exactTime, relativeTime } from '../../ui/time.tsx';
import { rootOf, type Vocabulary } from '../../vocabulary.ts';
import { access } from '../../words/access.ts';
import { common } from '../../words/common.ts';
import { managed } from '../../words/managed.ts';

function GrantDetails({ grant, of }: { grant: Grant; of: Vocabulary }) {
  const { subject, role, scope, expiresAt, createdAt } = grant;
  const defined = of.roles.find(({ name }) => name === role);
  return (
    <Dialog title={access.grantOf(subject.name)}>
      <Facts
        of={[
          [common.role, <HeldRole key="role" {...grant} />],
          [common.permissions, defined && access.permissionList(defined)],
          [common.scope, <ScopeChips key="scope" scope={scope} />],
          [common.expires, <Expiry key="expiry" at={expiresAt} />],
          [access.grantedBy, <Giver key="giver" {...grant} />],
          [access.grantedAt, exactTime(createdAt)],
        ]}
      />
      <ManagedNotice by={grant.managedBy} />
      {grant.isInert && <p class="hint">{access.whyInert}</p>}
      <div class="actions">
        <Button onClick={closeDialog}>{common.close}</Button>
        <RevokeButton grant={grant} isPlain={false} />
      </div>
    </Dialog>
  );
}

/** A role in the matrix, with whatever limits or widens it that its column does not already say. */
export function GrantChip({ grant, of, dimension }: { grant: Grant; of: Vocabulary; dimension: string }) {
  const root = rootOf(of);
  const limits = Object.entries(grant.scope).filter(([name]) => name !== root && name !== dimension);
  return (
    <button
      type="button"
      class={`${useRoleClass(grant.role)}${grant.isInert ? ' inert' : ''}`}
      onClick={() => showDialog(<GrantDetails grant={grant} of={of} />)}
    >
      {grant.role} {limits.length > 0 && <small>{scopeText(Object.fromEntries(limits))}</small>}
      {grant.scope[root] === undefined && <small>{access.inEvery(root)}</small>}
      {grant.isInert && <small>{access.inert}</small>}
      {grant.managedBy && <small>{managed.mark(grant.managedBy.name)}</small>}
      {grant.expiresAt && <small>{access.ends(relativeTime(grant.expiresAt))}</small>}
    </button>
  );
}
