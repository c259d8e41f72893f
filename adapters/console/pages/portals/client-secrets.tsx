import type { VNode } from 'preact';
import { MAX_CLIENT_SECRETS } from '../../../../domain/portals/client-secrets.ts';
import { mutate, query } from '../../api/client.ts';
import { CLIENT_SECRETS, type ClientSecret, CREATE_CLIENT_SECRET, type Portal } from '../../api/portals.ts';
import { requireUnchanged } from '../../api/stale.ts';
import { useLoad } from '../../api/use-load.ts';
import { ManagedMark, ManagedNotice } from '../../parts/managed.tsx';
import { SecretDialog } from '../../parts/secret-dialog.tsx';
import { FormDialog } from '../../ui/dialog.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { textOf } from '../../ui/form.tsx';
import { Loaded } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { exactTime, Time } from '../../ui/time.tsx';
import { useWarnings } from '../../ui/warnings.tsx';
import { authzen } from '../../words/authzen.ts';
import { client } from '../../words/client.ts';
import { common } from '../../words/common.ts';
import { managed } from '../../words/managed.ts';
import { presentPortal } from './change-portal.ts';

/** A new secret sets an end to those before it, which must be the ones that the page showed. */
export const requireSameSecrets = (shown: Portal, present: Portal): void =>
  requireUnchanged(shown.name, shown.clientSecrets, present.clientSecrets);

type Words = typeof client | typeof ASKING;
const ASKING = { ...client, ...authzen };

export async function newSecret(
  { name }: Portal,
  overlapHours: number,
  version?: number,
  words: Words = client,
): Promise<VNode> {
  const { createClientSecret } = await mutate(CREATE_CLIENT_SECRET, { portal: name, overlapHours, version });
  return <SecretDialog words={words} secret={createClientSecret} />;
}

const endOf = ({ expiresAt }: ClientSecret): number => (expiresAt ? Date.parse(expiresAt) : Infinity);

async function workingSecrets({ name }: Portal): Promise<ClientSecret[]> {
  const { portal } = await query(CLIENT_SECRETS, { name });
  return portal?.clientSecrets.filter((secret) => endOf(secret) > Date.now()) ?? [];
}

/** Of several instances of the software, one may still have an older secret. */
const RECENT_MS = 3_600_000;

/** A secret is in use until the software has used a newer one, and for `graceMs` after its own last use. */
const inUse = (newestFirst: readonly ClientSecret[], graceMs = 0) =>
  newestFirst.flatMap((secret, i) => {
    const { lastUsedAt, createdAt } = secret;
    if (!lastUsedAt) return [];
    const isOvertaken = newestFirst.slice(0, i).some((newer) => (newer.lastUsedAt ?? '') > lastUsedAt);
    const isRecent = graceMs > 0 && Date.now() - Date.parse(lastUsedAt) < graceMs;
    return isOvertaken && !isRecent ? [] : { ...secret, words: client.inUse(exactTime(createdAt)) };
  });

function warningsOf(secrets: readonly ClientSecret[], overlapHours: number, words: Words): string[] {
  const overlapEndsAt = Date.now() + overlapHours * 3_600_000;
  // To give the present secret an overlap is the very purpose, and takes no second look.
  const fates = inUse(secrets, RECENT_MS).flatMap((secret) => {
    if (overlapHours === 0) return words.endsAtOnce(secret.words);
    if (!secret.expiresAt) return [];
    return endOf(secret) > overlapEndsAt
      ? client.endsSooner(secret.words, exactTime(secret.expiresAt))
      : client.endsAnyway(secret.words, exactTime(secret.expiresAt));
  });
  return [
    ...fates,
    ...(overlapHours > 0 && secrets.length >= MAX_CLIENT_SECRETS ? [client.tooManySecrets(MAX_CLIENT_SECRETS)] : []),
  ];
}

function SecretTable({ secrets }: { secrets: readonly ClientSecret[] }) {
  return (
    <Table
      label={client.secrets}
      rows={secrets}
      keyOf={({ createdAt }) => createdAt}
      empty={null}
      columns={[
        [client.secretMade, ({ createdAt }) => <Time at={createdAt} isExact />],
        [client.lastUsed, ({ lastUsedAt: at }) => (at ? <Time at={at} /> : <span class="muted">{client.noUse}</span>)],
        [client.secretEnds, ({ expiresAt: at }) => (at ? <Time at={at} /> : <span class="muted">{client.noEnd}</span>)],
      ]}
    />
  );
}

export function ClientSecrets({ portal }: { portal: Portal }) {
  return (
    <Loaded from={useLoad(() => workingSecrets(portal), portal.name)}>
      {(secrets) => (
        <div class="client-secrets">
          <h3>
            {client.secrets} <ManagedMark by={portal.secretManagedBy} />
          </h3>
          <SecretTable secrets={secrets} />
          {inUse(secrets).map(
            ({ createdAt, expiresAt, words }) =>
              expiresAt && (
                <p key={createdAt} class="notice warning">
                  {client.endsAnyway(words, exactTime(expiresAt))}
                </p>
              ),
          )}
        </div>
      )}
    </Loaded>
  );
}

export function NewSecretDialog({ portal }: { portal: Portal }) {
  const loading = useLoad(() => workingSecrets(portal), portal.name);
  const words = portal.redirectUris.length > 0 ? client : ASKING;
  const warnings = useWarnings(client.createAnyway);
  const submit = async (values: FormData): Promise<VNode | null> => {
    const overlapHours = Number(textOf(values, 'overlapHours'));
    const [present, secrets] = await Promise.all([presentPortal(portal), workingSecrets(portal)]);
    requireSameSecrets(portal, present);
    if (warnings.isHeldBack(warningsOf(secrets, overlapHours, words))) return null;
    return newSecret(portal, overlapHours, present.version, words);
  };
  return (
    <FormDialog
      title={client.newSecret}
      action={warnings.action ?? common.create}
      isDestructive={portal.clientSecrets.length > 0}
      isWide
      onSubmit={submit}
    >
      {portal.clientSecrets.length > 0 ? (
        <>
          <Loaded from={loading}>{(secrets) => <SecretTable secrets={secrets} />}</Loaded>
          <SelectField
            name="overlapHours"
            label={client.overlap}
            hint={(loading.data?.length ?? 0) > 1 ? client.olderSecrets : undefined}
            choices={client.overlaps}
          />
        </>
      ) : (
        <p>{words.firstSecret}</p>
      )}
      <ManagedNotice by={portal.secretManagedBy} warning={managed.secretStays} />
      {warnings.notices}
    </FormDialog>
  );
}
