import { useRef } from 'preact/hooks';
import { PROVIDER_PATHS } from '../../../http/provider-paths.ts';
import { query } from '../../api/client.ts';
import { type Portal, PROVIDER } from '../../api/portals.ts';
import { useLoad } from '../../api/use-load.ts';
import { CopyButton } from '../../parts/copy-button.tsx';
import { Button } from '../../ui/button.tsx';
import { showDialog } from '../../ui/dialog.tsx';
import { Facts, Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { useViewer } from '../../viewer.ts';
import { authzen } from '../../words/authzen.ts';
import { client } from '../../words/client.ts';
import { common } from '../../words/common.ts';
import { lifetimes } from '../../words/lifetimes.ts';
import { explained } from '../../words/reasons.ts';
import { ClientDialog } from './client-dialogs.tsx';
import { ClientSecrets, NewSecretDialog } from './client-secrets.tsx';
import { TokenLives } from './token-lives.tsx';

const SCOPES = 'openid profile email groups';
const ENDPOINTS = ['authorize', 'token', 'userinfo', 'keys', 'logout'] as const;

export function Value({ label, text }: { label: string; text: string }) {
  const code = useRef<HTMLElement>(null);
  return (
    <div>
      <dt>{label}</dt>
      <dd>
        <code ref={code}>{text}</code>
        <CopyButton about={label} from={code} isPlain />
      </dd>
    </div>
  );
}

function Values({ issuer, portal }: { issuer: string; portal: Portal }) {
  return (
    <>
      <dl class="values">
        <Value label={client.issuer} text={issuer} />
        <Value label={client.discovery} text={issuer + PROVIDER_PATHS.discovery} />
        <Value label={client.clientId} text={portal.name} />
        <Value label={client.scopes} text={portal.offlineDays ? `${SCOPES} offline_access` : SCOPES} />
      </dl>
      <details>
        <summary>{client.endpoints}</summary>
        <dl class="values">
          {ENDPOINTS.map((name) => (
            <Value key={name} label={client[name]} text={issuer + PROVIDER_PATHS[name]} />
          ))}
        </dl>
      </details>
    </>
  );
}

function Settings({ portal }: { portal: Portal }) {
  const { isStrict } = useViewer().setup;
  const hasSecret = portal.clientSecrets.length > 0;
  const addresses = (uris: readonly string[]) =>
    uris.length > 0 &&
    uris.map((uri) => (
      <div key={uri} class="address">
        {uri}
      </div>
    ));
  return (
    <Facts
      of={[
        [client.redirectUris, addresses(portal.redirectUris)],
        [client.afterLogout, addresses(portal.postLogoutRedirectUris)],
        [
          client.backchannel,
          portal.backchannelLogoutUri ? addresses([portal.backchannelLogoutUri]) : client.noBackchannel,
        ],
        [lifetimes.tokenLives, <TokenLives key="lives" portal={portal} />],
        [client.subject, portal.subjectIsUserId ? client.username : client.opaqueId],
        [client.claims, portal.claimsByScope ? client.askedClaims : client.allClaims],
        ...(hasSecret ? [] : [[client.secret, client.isPublic] as const]),
        ...(hasSecret && isStrict ? [['PKCE', portal.pkceOptional ? client.optional : client.required] as const] : []),
      ]}
    />
  );
}

function Client({ portal }: { portal: Portal }) {
  const loading = useLoad(async () => (await query(PROVIDER, {})).provider, portal.name);
  return (
    <Loaded from={loading}>
      {({ issuer, explanation }) => (
        <>
          {explanation && (
            <p class="notice error" role="alert">
              <span>
                {client.cannotWork} {explained(explanation)}
              </span>
            </p>
          )}
          {portal.clientSecrets[0]?.onlyAsks && <p class="notice warning">{authzen.signsNobodyIn}</p>}
          <Values issuer={issuer} portal={portal} />
          <h3 class="client-settings">{client.itsSettings}</h3>
          <Settings portal={portal} />
          {portal.clientSecrets.length > 0 && <ClientSecrets portal={portal} />}
        </>
      )}
    </Loaded>
  );
}

export function ClientSetup({ portal }: { portal: Portal }) {
  const isClient = portal.redirectUris.length > 0;
  const actions = useViewer().configures && (
    <>
      {isClient && <Button onClick={() => showDialog(<NewSecretDialog portal={portal} />)}>{client.newSecret}</Button>}
      <Button about={client.title} onClick={() => showDialog(<ClientDialog portal={portal} />)}>
        {isClient ? common.edit : client.connect}
      </Button>
    </>
  );
  return (
    <Section title={client.title} about={client.about} actions={actions}>
      {isClient && <Client portal={portal} />}
    </Section>
  );
}
