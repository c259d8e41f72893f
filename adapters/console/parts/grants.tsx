import { ENTITLEMENTS, GRANTS, type Grant, REVOKE_GRANT, subjectInput } from '../api/access.ts';
import { mutate, query } from '../api/client.ts';
import { ENTRY_ROLE, PORTAL } from '../api/portals.ts';
import { requireEnded, type Shown } from '../api/stale.ts';
import { Button } from '../ui/button.tsx';
import { confirmThen } from '../ui/dialog.tsx';
import { Section } from '../ui/layout.tsx';
import { PagedTable } from '../ui/table.tsx';
import { useViewer } from '../viewer.ts';
import { access } from '../words/access.ts';
import { common } from '../words/common.ts';
import { inWords } from '../words/portals.ts';
import { GrantButton } from './grant-dialog.tsx';
import { ManagedWarning } from './managed.tsx';
import { Expiry, Giver, HeldRole, Origin, ScopeChips, scopeText } from './names.tsx';
import { OwnerlessWarning } from './ownerless-warning.tsx';
import { UntoldClients } from './untold-clients.tsx';

export function RevokeButton({ grant, isPlain = true }: { grant: Grant; isPlain?: boolean }) {
  const { id, role, scope, subject } = grant;
  const viewer = useViewer();
  if (!viewer.mayGrant(role, scope)) return null;
  const where = scopeText(scope, viewer.root, role);
  const portal = role === ENTRY_ROLE ? scope[PORTAL] : undefined;
  const warning = access.revokeWarning(subject.name, inWords(role), where, portal !== undefined);
  // A client is told of entry, and of the roles that are held on all of its portal.
  const isTold = role === ENTRY_ROLE || (!role.startsWith('_') && Object.keys(scope).length === 1);
  const client = isTold ? scope[PORTAL] : undefined;
  return (
    <Button
      tone={isPlain ? 'plain danger' : 'danger'}
      about={`${subject.name}, ${inWords(role)}, ${where}`}
      onClick={() =>
        confirmThen(
          warning,
          async () => requireEnded((await mutate(REVOKE_GRANT, { id })).revokeGrant),
          <>
            {role !== ENTRY_ROLE && <OwnerlessWarning after={{ grantIds: [id] }} />}
            <ManagedWarning by={grant.managedBy} />
            {client !== undefined && <UntoldClients of={{ portal: client }} />}
          </>,
        )
      }
    >
      {common.revoke}
    </Button>
  );
}

/** The grants that one user, group or service holds directly. */
export function Grants({ of }: { of: Shown }) {
  return (
    <Section title={access.grants} actions={<GrantButton to={of} />}>
      <PagedTable
        label={access.grants}
        param="grants"
        inputs={of}
        load={async (page) => (await query(GRANTS, { subject: subjectInput(of), ...page })).grants}
        keyOf={(grant) => grant.id}
        empty={access.noGrants}
        columns={[
          [common.role, (grant) => <HeldRole {...grant} />],
          [common.scope, ({ scope, role }) => <ScopeChips scope={scope} role={role} />],
          [common.expires, ({ expiresAt }) => <Expiry at={expiresAt} />],
          [access.grantedBy, (grant) => <Giver {...grant} />],
          ['', (grant) => <RevokeButton grant={grant} />],
        ]}
      />
    </Section>
  );
}

/** All that a user may do, directly and through groups. */
export function Entitlements({ userId, title }: { userId: string; title: string }) {
  return (
    <Section title={title}>
      <PagedTable
        label={title}
        param="rights"
        inputs={userId}
        load={async (page) => (await query(ENTITLEMENTS, { userId, ...page })).entitlements}
        keyOf={({ grant }) => grant?.id ?? ''}
        empty={access.noEntitlements}
        columns={[
          [common.role, ({ grant }) => <Origin grant={grant} />],
          [common.scope, ({ scope, grant }) => <ScopeChips scope={scope} role={grant?.role} />],
          [common.permissions, (held) => (held.grant ? access.permissionList(held) : access.allButPortals)],
          [common.expires, ({ grant }) => <Expiry at={grant?.expiresAt} />],
        ]}
      />
    </Section>
  );
}
