import { GRANTS } from '../../api/access.ts';
import { mutate, query } from '../../api/client.ts';
import { asPolicy } from '../../api/policies.ts';
import { DELETE_PORTAL, ENTRY_ROLE, FIND_PORTAL, PORTAL, type PortalWithPolicy } from '../../api/portals.ts';
import { useLoad } from '../../api/use-load.ts';
import { Found } from '../../parts/found.tsx';
import { DeletionWarning, ManagedNotice } from '../../parts/managed.tsx';
import { ReportButton } from '../../parts/report-button.tsx';
import { UntoldClients } from '../../parts/untold-clients.tsx';
import { hrefOf, navigate, useParam } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen, showDialog } from '../../ui/dialog.tsx';
import { Heading } from '../../ui/layout.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { portals } from '../../words/portals.ts';
import { Areas } from './areas.tsx';
import { presentPortal } from './change-portal.ts';
import { ClientSetup } from './client-setup.tsx';
import { Entry } from './entry.tsx';
import { Findable } from './findable.tsx';
import { Owners } from './owners.tsx';
import { EditPortalDialog } from './portal-dialog.tsx';
import { ProxySetup } from './proxy-setup.tsx';
import { DelegatedPortal } from './roles/delegated-portals.tsx';
import { EditorPage } from './roles/editor-page.tsx';
import { PortalRoles } from './roles/portal-roles.tsx';
import { SentGroups } from './sent-groups.tsx';
import { TryAddress } from './try-address.tsx';

/** Nobody signs in to a portal that only has roles, so what is about that is folded away. A grant of entry never is. */
function BesideRoles({ portal }: { portal: PortalWithPolicy }) {
  const entry = useLoad(() => query(GRANTS, { within: portal.scope, role: ENTRY_ROLE, limit: 1 }), portal.name);
  const showsEntry = Boolean(entry.error || entry.data?.grants.items.length);
  return (
    <>
      {showsEntry && <Entry portal={portal} />}
      <Owners portal={portal} />
      <Findable portal={portal} />
      <details class="folded">
        <summary>{portals.signingIn}</summary>
        <Areas portal={portal} />
        {!showsEntry && <Entry portal={portal} />}
        <ClientSetup portal={portal} />
        <SentGroups portal={portal} />
      </details>
    </>
  );
}

function Details({ portal }: { portal: PortalWithPolicy }) {
  const { name, title, url } = portal;
  const hasEntrance = url !== '' || portal.redirectUris.length > 0;
  const hasOnlyRoles = !hasEntrance && Object.keys(asPolicy(portal.policy)?.roles ?? {}).length > 0;
  const remove = (): void =>
    confirmThen(
      portals.deleteWarning(title, { hasAddress: url !== '', hasBackchannel: Boolean(portal.backchannelLogoutUri) }),
      async () => {
        await presentPortal(portal);
        await mutate(DELETE_PORTAL, { name });
        navigate(hrefOf('portals'));
      },
      <>
        <DeletionWarning by={portal.managedBy} />
        <UntoldClients of={{ portal: name }} />
      </>,
    );
  return (
    <>
      <Heading title={title} parent="portals" about={url ? <a href={url}>{url}</a> : portals.noAddress}>
        <ReportButton on={portal.scope} />
        {useViewer().configures && (
          <>
            <Button onClick={() => showDialog(<EditPortalDialog portal={portal} />)}>{common.edit}</Button>
            <Button tone="danger" onClick={remove}>
              {common.delete}
            </Button>
          </>
        )}
      </Heading>
      <ManagedNotice by={portal.managedBy} />
      {!hasEntrance && <PortalRoles portal={portal} />}
      {hasOnlyRoles ? (
        <BesideRoles portal={portal} />
      ) : (
        <>
          <Areas portal={portal} />
          <Entry portal={portal} />
          {url && <TryAddress key={url} portal={portal} />}
          {hasEntrance && <PortalRoles portal={portal} />}
          <ClientSetup portal={portal} />
          {url && <ProxySetup portal={portal} />}
          <Owners portal={portal} />
          <Findable portal={portal} />
          <SentGroups portal={portal} />
        </>
      )}
    </>
  );
}

function WholePortal({ id }: { id: string }) {
  const loading = useLoad(async () => (await query(FIND_PORTAL, { name: id })).portal, id);
  return (
    <Found id={id} parent="portals" from={loading}>
      {(portal) => <Details portal={portal} />}
    </Found>
  );
}

export function PortalPage({ id }: { id: string }) {
  const viewer = useViewer();
  const isEditing = useParam('view') === 'roles';
  const scope = { [PORTAL]: id.toLowerCase() };
  const delegation = viewer.delegations.find((it) => it.scope[PORTAL] === scope[PORTAL]);
  if (delegation && !viewer.ownsPortal(scope) && !viewer.hasDuty('checkAccess'))
    return <DelegatedPortal name={id} title={delegation.title} />;
  return isEditing && viewer.ownsPortal(scope) ? <EditorPage id={id} /> : <WholePortal id={id} />;
}
