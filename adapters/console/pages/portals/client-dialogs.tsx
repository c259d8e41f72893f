import type { VNode } from 'preact';
import type { Portal } from '../../api/portals.ts';
import { ManagedWarning } from '../../parts/managed.tsx';
import { useEdit } from '../../parts/use-edit.ts';
import { FormDialog } from '../../ui/dialog.tsx';
import { Checkbox, LinesField, TextField } from '../../ui/fields.tsx';
import { linesOf, textOf } from '../../ui/form.tsx';
import { useViewer } from '../../viewer.ts';
import { client } from '../../words/client.ts';
import { common } from '../../words/common.ts';
import { changePortal } from './change-portal.ts';
import { newSecret, requireSameSecrets } from './client-secrets.tsx';

const LABELS = {
  redirectUris: client.redirectUris,
  postLogoutRedirectUris: client.afterLogout,
  backchannelLogoutUri: client.backchannel,
  subjectIsUserId: client.subjectIsUserId,
  claimsByScope: client.claimsByScope,
  pkceOptional: client.pkceOptional,
};

/** An owner's secret signs nobody in, but the portal's checks need it until they have the new one. */
const OWNERS_OVERLAP_HOURS = 7 * 24;

export function ClientDialog({ portal }: { portal: Portal }) {
  const { setup, root } = useViewer();
  const { isStrict } = setup;
  const forApollo = (label: string): string => (root ? client.apolloNeedsIt(label) : label);
  const isNew = portal.redirectUris.length === 0;
  const hasSecret = portal.clientSecrets.length > 0;
  const edit = useEdit(LABELS, portal);
  const save = async (values: FormData): Promise<string | VNode | null> => {
    const saved = await changePortal(portal, (present) => {
      if (values.has('keepsSecret')) requireSameSecrets(portal, present);
      return edit.changesTo(present, {
        redirectUris: linesOf(values, 'redirectUris'),
        postLogoutRedirectUris: linesOf(values, 'postLogoutRedirectUris'),
        backchannelLogoutUri: textOf(values, 'backchannelLogoutUri'),
        subjectIsUserId: values.has('subjectIsUserId'),
        claimsByScope: values.has('claimsByScope'),
        pkceOptional: isStrict ? values.has('pkceOptional') : undefined,
      });
    });
    return saved && values.has('keepsSecret') ? newSecret(portal, hasSecret ? OWNERS_OVERLAP_HOURS : 0) : saved;
  };
  return (
    <FormDialog title={client.settings} action={edit.action ?? common.save} isWide onSubmit={save}>
      <LinesField
        name="redirectUris"
        label={client.redirectUris}
        hint={isNew ? client.redirectHint : client.redirectEditHint}
        initial={portal.redirectUris}
        placeholder={portal.url ? `${portal.url}/login/callback` : 'http://127.0.0.1/callback'}
        required={isNew}
      />
      <LinesField
        name="postLogoutRedirectUris"
        label={client.afterLogout}
        hint={client.afterLogoutHint}
        initial={portal.postLogoutRedirectUris}
      />
      <TextField
        name="backchannelLogoutUri"
        label={client.backchannel}
        hint={client.backchannelHint}
        initial={portal.backchannelLogoutUri}
      />
      {isNew && (portal.clientSecrets[0]?.onlyAsks ?? true) && (
        <Checkbox name="keepsSecret" label={client.keepsSecret} isInitiallyChecked={hasSecret || portal.url !== ''} />
      )}
      <Checkbox name="claimsByScope" label={client.claimsByScope} isInitiallyChecked={isNew || portal.claimsByScope} />
      {isStrict && (
        <Checkbox name="pkceOptional" label={forApollo(client.pkceOptional)} isInitiallyChecked={portal.pkceOptional} />
      )}
      <Checkbox
        name="subjectIsUserId"
        label={forApollo(client.subjectIsUserId)}
        isInitiallyChecked={portal.subjectIsUserId}
      />
      <ManagedWarning by={portal.managedBy} />
      {edit.notices}
    </FormDialog>
  );
}
