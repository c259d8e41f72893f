import { mutate } from '../../api/client.ts';
import { type Portal, SAVE_PORTAL } from '../../api/portals.ts';
import { ManagedWarning } from '../../parts/managed.tsx';
import { useEdit } from '../../parts/use-edit.ts';
import { hrefOf, navigate } from '../../router.tsx';
import { FormDialog } from '../../ui/dialog.tsx';
import { Checkbox, TextField } from '../../ui/fields.tsx';
import { textOf } from '../../ui/form.tsx';
import { numberOf } from '../../ui/number-field.tsx';
import { common } from '../../words/common.ts';
import { lifetimes } from '../../words/lifetimes.ts';
import { portals } from '../../words/portals.ts';
import { changePortal } from './change-portal.ts';
import { warnOfMovedGuards } from './moved-guards.ts';
import { SignInAgeField } from './sign-in-age.tsx';

const LABELS = {
  title: portals.title,
  url: portals.url,
  secondFactor: portals.secondFactor,
  maxSignInMinutes: lifetimes.maxSignInMinutes,
};

const typedIn = (values: FormData) => ({
  title: textOf(values, 'title'),
  url: textOf(values, 'url'),
  secondFactor: values.has('secondFactor'),
  maxSignInMinutes: numberOf(values, 'maxSignInMinutes'),
});

function PortalFields({ portal }: { portal?: Portal }) {
  return (
    <>
      <TextField name="title" label={portals.title} hint={portals.titleHint} initial={portal?.title} />
      <TextField
        name="url"
        label={portals.url}
        hint={portals.urlHint}
        initial={portal?.url}
        placeholder="https://wiki.example.com"
      />
      <Checkbox name="secondFactor" label={portals.portalTakesFactor} isInitiallyChecked={portal?.secondFactor} />
      <SignInAgeField of={portal} />
    </>
  );
}

async function addPortal(values: FormData): Promise<string> {
  const input = { name: textOf(values, 'name'), ...typedIn(values) };
  const { name } = (await mutate(SAVE_PORTAL, { input, isCreate: true })).savePortal;
  navigate(hrefOf('portals', { id: name }));
  return common.created(name);
}

export function NewPortalDialog() {
  return (
    <FormDialog title={portals.newPortal} action={common.add} onSubmit={addPortal}>
      <TextField name="name" label={common.name} hint={portals.nameHint} placeholder="wiki" required />
      <PortalFields />
    </FormDialog>
  );
}

export function EditPortalDialog({ portal }: { portal: Portal }) {
  const edit = useEdit(LABELS, portal);
  const save = (values: FormData): Promise<string | null> =>
    changePortal(portal, (present) =>
      edit.changesTo(present, typedIn(values), ({ url }) => warnOfMovedGuards(present, url)),
    );
  return (
    <FormDialog title={portals.editPortal(portal.title)} action={edit.action ?? common.save} onSubmit={save}>
      <PortalFields portal={portal} />
      <ManagedWarning by={portal.managedBy} />
      {edit.notices}
    </FormDialog>
  );
}
