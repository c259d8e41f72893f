import { ENDPOINTS } from '../../../http/authzen-paths.ts';
import { mutate, query } from '../../api/client.ts';
import { DELETE_CLIENT_SECRETS, ENTRY_ROLE, type Portal, PROVIDER } from '../../api/portals.ts';
import { useLoad } from '../../api/use-load.ts';
import { Button } from '../../ui/button.tsx';
import { confirmThen, showDialog } from '../../ui/dialog.tsx';
import { Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { useViewer } from '../../viewer.ts';
import { authzen } from '../../words/authzen.ts';
import { client } from '../../words/client.ts';
import { presentPortal } from './change-portal.ts';
import { ClientSecrets, NewSecretDialog, requireSameSecrets } from './client-secrets.tsx';
import { Value } from './client-setup.tsx';

const isClient = ({ redirectUris }: Portal): boolean => redirectUris.length > 0;

function Values({ portal }: { portal: Portal }) {
  return (
    <Loaded from={useLoad(async () => (await query(PROVIDER, {})).provider, portal.name)}>
      {({ issuer }) => (
        <>
          <dl class="values">
            <Value label={authzen.endpoint} text={issuer + ENDPOINTS.access_evaluation_endpoint} />
            <Value label={client.clientId} text={portal.name} />
          </dl>
          {isClient(portal) ? <p class="hint">{authzen.sharesSecret}</p> : <ClientSecrets portal={portal} />}
        </>
      )}
    </Loaded>
  );
}

async function deleteSecrets(shown: Portal): Promise<void> {
  const present = await presentPortal(shown);
  requireSameSecrets(shown, present);
  await mutate(DELETE_CLIENT_SECRETS, { portal: present.name, version: present.version });
}

/** A client asks with the secret that it has for OpenID Connect. */
export function PermissionChecks({ portal }: { portal: Portal }) {
  const hasSecret = portal.clientSecrets.length > 0;
  const actions = useViewer().mayGrant(ENTRY_ROLE, portal.scope) && !isClient(portal) && (
    <>
      <Button onClick={() => showDialog(<NewSecretDialog portal={portal} />)}>
        {hasSecret ? client.newSecret : authzen.makeSecret}
      </Button>
      {hasSecret && (
        <Button tone="danger" onClick={() => confirmThen(authzen.deletion, () => deleteSecrets(portal))}>
          {authzen.deleteSecrets}
        </Button>
      )}
    </>
  );
  return (
    <Section title={authzen.title} about={authzen.about} actions={actions}>
      {(hasSecret || isClient(portal)) && <Values portal={portal} />}
    </Section>
  );
}
