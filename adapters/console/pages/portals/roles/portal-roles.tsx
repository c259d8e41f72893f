import { asPolicy } from '../../../api/policies.ts';
import type { PortalWithPolicy } from '../../../api/portals.ts';
import { GrantButton } from '../../../parts/grant-dialog.tsx';
import { ManagedNotice } from '../../../parts/managed.tsx';
import { RoleName } from '../../../parts/names.tsx';
import { hrefOf, navigate } from '../../../router.tsx';
import { Button } from '../../../ui/button.tsx';
import { Facts, Section } from '../../../ui/layout.tsx';
import { Table } from '../../../ui/table.tsx';
import { useViewer } from '../../../viewer.ts';
import { type Vocabulary, vocabularyOf, wholeOf } from '../../../vocabulary.ts';
import { access } from '../../../words/access.ts';
import { common } from '../../../words/common.ts';
import { roles } from '../../../words/roles.ts';
import { Matrix } from '../../access/matrix.tsx';
import { WhoCan } from '../../access/who-can.tsx';
import { presentPortal } from '../change-portal.ts';
import { PermissionChecks } from '../permission-checks.tsx';
import { Conflicts } from './conflicts.tsx';
import { rulesOf } from './policy-parts.ts';
import { TryPermission } from './try-permission.tsx';

export function RoleTable({ of }: { of: Vocabulary }) {
  return (
    <Table
      label={roles.title}
      rows={of.roles}
      keyOf={({ name }) => name}
      empty={roles.none}
      columns={[
        [
          common.role,
          ({ name, description }) => (
            <>
              <RoleName role={name} /> {description && <small>{description}</small>}
            </>
          ),
        ],
        [roles.allows, access.permissionList],
        [roles.handedOutBy, ({ grantedWith }) => (grantedWith ? roles.ownersAnd(grantedWith) : roles.ownersOnly)],
      ]}
    />
  );
}

/** Who holds the portal's roles, as far as the viewer may see. */
export function Holders({ of, portal }: { of: Vocabulary; portal?: PortalWithPolicy }) {
  const whole = wholeOf(of);
  const parts = useViewer().reviewableParts(whole);
  const [first = whole] = parts;
  return (
    <>
      <Matrix of={of} resource={whole} parts={parts}>
        <GrantButton
          of={of}
          initialScope={first}
          requireSamePortal={portal && (() => presentPortal(portal))}
          isPrimary
        />
      </Matrix>
      <TryPermission of={of} initial={first} />
      <WhoCan of={of} resource={whole} initial={first} />
    </>
  );
}

export function PortalRoles({ portal }: { portal: PortalWithPolicy }) {
  const policy = asPolicy(portal.policy);
  const vocabulary = vocabularyOf(portal.name, policy);
  const hasRoles = vocabulary.roles.length > 0;
  const hasOwnSecret = portal.redirectUris.length === 0 && portal.clientSecrets.length > 0;
  const rules = rulesOf(policy);
  const edit = useViewer().ownsPortal(portal.scope) && (
    <Button onClick={() => navigate(hrefOf('portals', { id: portal.name, view: 'roles' }))}>
      {hasRoles ? roles.edit : roles.define}
    </Button>
  );
  return (
    <>
      <Section title={roles.title} about={roles.about} actions={edit}>
        {portal.policyManagedBy?.name !== portal.managedBy?.name && <ManagedNotice by={portal.policyManagedBy} />}
        <div class="role-summary">
          <RoleTable of={vocabulary} />
          {rules.length > 0 && <Facts of={rules} />}
        </div>
      </Section>
      {policy?.exclusive?.length ? <Conflicts portal={portal.name} /> : null}
      {hasRoles && <Holders of={vocabulary} portal={portal} />}
      {(hasRoles || hasOwnSecret) && <PermissionChecks portal={portal} />}
    </>
  );
}
