import { MAX_OFFLINE_DAYS, MAX_TOKEN_MINUTES } from '../../../../domain/portals/token-lives.ts';
import type { Portal } from '../../api/portals.ts';
import { ManagedWarning } from '../../parts/managed.tsx';
import { useEdit } from '../../parts/use-edit.ts';
import { Button } from '../../ui/button.tsx';
import { FormDialog, showDialog } from '../../ui/dialog.tsx';
import { NumberField, numberOf } from '../../ui/number-field.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { lifetimes } from '../../words/lifetimes.ts';
import { changePortal } from './change-portal.ts';

const LABELS = {
  idTokenMinutes: lifetimes.idTokenMinutes,
  accessTokenMinutes: lifetimes.accessTokenMinutes,
  offlineDays: lifetimes.offlineDays,
};

function TokenLivesDialog({ portal }: { portal: Portal }) {
  const edit = useEdit(LABELS, portal);
  const save = (values: FormData): Promise<string | null> =>
    changePortal(portal, (present) =>
      edit.changesTo(present, {
        idTokenMinutes: numberOf(values, 'idTokenMinutes'),
        accessTokenMinutes: numberOf(values, 'accessTokenMinutes'),
        offlineDays: numberOf(values, 'offlineDays'),
      }),
    );
  return (
    <FormDialog title={lifetimes.tokenLives} action={edit.action ?? common.save} onSubmit={save}>
      <NumberField
        name="idTokenMinutes"
        label={lifetimes.idTokenMinutes}
        hint={lifetimes.idTokenHint(MAX_TOKEN_MINUTES)}
        initial={portal.idTokenMinutes}
        max={MAX_TOKEN_MINUTES}
        required
      />
      <NumberField
        name="accessTokenMinutes"
        label={lifetimes.accessTokenMinutes}
        hint={lifetimes.accessTokenHint(MAX_TOKEN_MINUTES)}
        initial={portal.accessTokenMinutes}
        max={MAX_TOKEN_MINUTES}
        required
      />
      <NumberField
        name="offlineDays"
        label={lifetimes.offlineDays}
        hint={lifetimes.offlineHint(MAX_OFFLINE_DAYS)}
        initial={portal.offlineDays}
        max={MAX_OFFLINE_DAYS}
      />
      <ManagedWarning by={portal.managedBy} />
      {edit.notices}
    </FormDialog>
  );
}

export function TokenLives({ portal }: { portal: Portal }) {
  return (
    <>
      {lifetimes.livesInWords(portal.idTokenMinutes, portal.accessTokenMinutes)}
      {portal.offlineDays && lifetimes.offlineInWords(portal.offlineDays)}{' '}
      {useViewer().configures && (
        <Button
          tone="plain"
          about={lifetimes.tokenLives}
          onClick={() => showDialog(<TokenLivesDialog portal={portal} />)}
        >
          {lifetimes.change}
        </Button>
      )}
    </>
  );
}
